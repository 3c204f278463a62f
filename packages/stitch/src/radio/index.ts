export { stitchHits, strongestFirst } from './stitch.ts';
