export { stitchHits, strongestFirst } from './stitch.ts';
export { stitchScan } from './scan.ts';
