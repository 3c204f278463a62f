import type { StageContext } from '@faintline/artifacts';
import {
  observationKey,
  Pieces,
  type ChannelRange,
  type Observation,
  type Piece,
  type SearchSettings,
} from '@faintline/artifacts/radio';
import { ensureTable, type TableRef } from '@faintline/artifacts/tables';
import { openSpectrogram } from '@faintline/spectrogram';
import { dedoppler } from './dedoppler.ts';

/** Raise this when the search's results change, so that stored shards are made again. */
const ALGORITHM_VERSION = 1;

async function detect(
  observation: Observation,
  range: ChannelRange,
  settings: SearchSettings,
  context: StageContext,
): Promise<Piece[]> {
  const spectrogram = await openSpectrogram(observation, {
    stokes: settings.stokes,
    memoryBytes: context.memoryBytes / 2,
  });
  try {
    return [...dedoppler(spectrogram, range, settings, { ...context, path: observation.files[0].path })].flat();
  } finally {
    spectrogram.close();
  }
}

/** Finds the tracks whose middles lie in one shard of an observation. */
export function searchShard(
  observation: Observation,
  range: ChannelRange,
  settings: SearchSettings,
  context: StageContext,
): Promise<TableRef> {
  const { snr, maxDrift, minDrift, detector, stokes, fullResolution } = settings;
  const key = [
    ALGORITHM_VERSION,
    observationKey(observation),
    range,
    { snr, maxDrift, minDrift, detector, stokes, fullResolution },
  ];
  return ensureTable(context.store, { kind: 'search', table: Pieces, key }, () =>
    detect(observation, range, settings, context),
  );
}
