export { stitchHits } from './stitch.ts';
