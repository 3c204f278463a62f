import { frameToImage, type CavityView, type FramePlace, type Point } from '@faintline/artifacts/xray';
import { blobsAbove, centroidOf, FRAME, quantileOf, sharedPixels, sumOf, volumeOf } from '@faintline/kernels/xray';

export interface ScoredFrame extends FramePlace {
  scores: Float32Array;
  /** Score maps under Monte Carlo dropout. */
  draws: Float32Array[];
  discTrim?: number;
}

const pointOf = (pixel: number): Point => ({ x: pixel % FRAME, y: Math.floor(pixel / FRAME) });
const areaOf = (scores: Float32Array, pixels: number[]): number => sumOf(pixels.map((pixel) => scores[pixel]));

/** From the principal axes of its pixels. */
function shapeOf(points: Point[]): { angleDeg: number; ellipticity: number } {
  const mean = (value: (point: Point) => number): number => sumOf(points.map(value)) / points.length;
  const [middleX, middleY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const xx = mean(({ x }) => (x - middleX) ** 2);
  const yy = mean(({ y }) => (y - middleY) ** 2);
  const xy = mean(({ x, y }) => (x - middleX) * (y - middleY));
  const split = Math.hypot(xx - yy, 2 * xy);
  return {
    angleDeg: (Math.atan2(2 * xy, xx - yy) * 90) / Math.PI,
    ellipticity: 1 - Math.sqrt(Math.max(0, xx + yy - split) / (xx + yy + split)),
  };
}

export function measure({ scores, discTrim, ...place }: ScoredFrame, pixels: number[]): CavityView {
  const { scale } = place;
  const points = pixels.map(pointOf);
  return {
    scale,
    pixels,
    ...frameToImage(place, centroidOf(scores, pixels)),
    ...shapeOf(points),
    area: areaOf(scores, pixels) * scale ** 2,
    volume: volumeOf(scores, pixels, discTrim) * scale ** 3,
    areaError: null,
    volumeError: null,
    peak: pixels.reduce((peak, pixel) => Math.max(peak, scores[pixel]), 0),
    clipped: points.some(({ x, y }) => Math.min(x, y) === 0 || Math.max(x, y) === FRAME - 1),
  };
}

/** Each cavity's pixels in one draw. Where a draw joins two cavities, a pixel goes to the nearer. */
function pixelsInDraw(draw: Float32Array, outline: number, views: CavityView[], centroids: Point[]): number[][] {
  const found = views.map((): number[] => []);
  for (const blob of blobsAbove(draw, outline)) {
    const owners = views.flatMap(({ pixels }, at) => (sharedPixels(pixels, blob.pixels) > 0 ? [at] : []));
    for (const pixel of owners.length > 0 ? blob.pixels : []) {
      const { x, y } = pointOf(pixel);
      const distance = (at: number): number => (centroids[at].x - x) ** 2 + (centroids[at].y - y) ** 2;
      found[owners.reduce((nearest, at) => (distance(at) < distance(nearest) ? at : nearest))].push(pixel);
    }
  }
  return found;
}

/** One standard deviation, from the middle 68%, so that a stray draw does not decide it. */
const spreadOf = (values: number[]): number => (quantileOf(values, 0.84) - quantileOf(values, 0.16)) / 2;

/** Gives the cavities of one frame the spread of their sizes over its draws. One that vanishes in a draw has size 0. */
export function addErrors({ scale, scores, draws, discTrim }: ScoredFrame, outline: number, views: CavityView[]): void {
  if (draws.length === 0 || views.length === 0) return;
  const centroids = views.map(({ pixels }) => centroidOf(scores, pixels));
  const drawn = draws.map((draw) => ({ draw, found: pixelsInDraw(draw, outline, views, centroids) }));
  views.forEach((view, at) => {
    view.areaError = spreadOf(drawn.map(({ draw, found }) => areaOf(draw, found[at]))) * scale ** 2;
    view.volumeError = spreadOf(drawn.map(({ draw, found }) => volumeOf(draw, found[at], discTrim))) * scale ** 3;
  });
}
