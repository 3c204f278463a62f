import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Picture } from '../../pictures/xray.ts';
import { unpacked } from '../lib/values.ts';
import { HeatMap } from '../parts/heat-map.tsx';

interface Props {
  picture: Picture;
  label: string;
  /** Scores run from 0 to 1. Counts get a scale that shows both the core and the faint gas. */
  isScores?: boolean;
  smooth?: boolean;
  onPick?(x: number, y: number): void;
  /** Drawn in the picture's pixels, whose centres are at whole numbers, with y upwards. */
  children?: ComponentChildren;
}

/** A mean over each pixel's neighbours, weighted 1, 2, 1 each way. */
function smoothed(values: Float32Array, { columns, rows }: Picture): Float32Array {
  const blur = (from: Float32Array, step: number, length: number): Float32Array =>
    from.map((value, at) => {
      const place = Math.floor(at / step) % length;
      return (2 * value + (place > 0 ? from[at - step] : value) + (place < length - 1 ? from[at + step] : value)) / 4;
    });
  return blur(blur(values, 1, columns), columns, rows);
}

function stretched(values: Float32Array): Float32Array {
  const lit = values.filter((value) => value > 0).sort();
  const [knee, top] = [0.3, 0.9995].map((share) => lit[Math.floor(share * lit.length)] ?? 1);
  return values.map((value) => Math.asinh(value / knee) / Math.asinh(top / knee));
}

export function Sky({ picture, label, isScores, smooth, onPick, children }: Props): VNode {
  const { columns, rows } = picture;
  const shades = useMemo(() => {
    const values = unpacked(picture.values);
    return isScores ? values : stretched(smooth ? smoothed(values, picture) : values);
  }, [picture, isScores, smooth]);
  function pick({ currentTarget, clientX, clientY }: MouseEvent): void {
    const { left, bottom, width, height } = (currentTarget as Element).getBoundingClientRect();
    onPick?.((columns * (clientX - left)) / width - 0.5, (rows * (bottom - clientY)) / height - 0.5);
  }
  return (
    <div class={`sky ${onPick ? 'pickable' : ''}`} style={{ '--shape': columns / rows }} onClick={pick}>
      <HeatMap
        {...{ columns, rows, label }}
        colours={isScores ? 'viridis' : 'inferno'}
        of={[shades]}
        shadeAt={(column, row) => shades[(rows - 1 - row) * columns + column]}
      />
      <svg viewBox={`0 0 ${columns} ${rows}`}>
        <g transform={`translate(0.5 ${rows - 0.5}) scale(1 -1)`}>{children}</g>
      </svg>
    </div>
  );
}
