export type { FilterbankHeader } from '@faintline/formats/filterbank';
export { readNpy, writeNpy, type NpyArray, type NpyValues } from '@faintline/formats/npy';
export {
  openFilterbank,
  writeFilterbank,
  type Filterbank,
  type FilterbankBlock,
  type FilterbankRegion,
  type NewFilterbankHeader,
} from './formats/filterbank.ts';
export { readFits, writeFits, type FitsImage } from './formats/fits.ts';
export { readAudio, type ReadAudioOptions, type Sound } from './formats/recording.ts';
