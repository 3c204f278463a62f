import type { Pixels } from '@faintline/report/radio';
import { scaleLinear } from 'd3';
import type { VNode } from 'preact';
import { useWidth } from '../lib/width.ts';
import { XAxis } from '../parts/axes.tsx';
import { HeatMap } from '../parts/heat-map.tsx';
import { sampler, trackHz, type Placing, type Window } from './geometry.ts';

interface Props extends Placing {
  pixels: Pixels;
  window: Window;
  /** The standard deviations that get the brightest colour. */
  top: number;
  showTrack: boolean;
  label: string;
}

const DARKEST_DEVIATIONS = -1.5;
const LEAST_GUIDE_GAP = 9;

/** One scan, with time running down. The track is drawn as a line on either side, so that it hides no signal. */
export function Waterfall({ pixels, window, top, showTrack, label, ...placing }: Props): VNode {
  const [box, width] = useWidth();
  const sampleAt = sampler(pixels, window, width, placing);
  const x = scaleLinear([window.lowHz, window.highHz], [0, width]);
  const [start, end] = [0, 1].map((share) => x(trackHz(pixels, share, placing)));
  const gap = Math.max(LEAST_GUIDE_GAP, x(2 * pixels.channel_hz) - x(0)) + Math.abs(end - start) / pixels.rows;
  return (
    <div ref={box} class="waterfall">
      <HeatMap
        label={label}
        columns={width}
        rows={pixels.rows}
        of={[pixels, window.lowHz, window.highHz, top, placing.dedrift, placing.referenceMhz]}
        shadeAt={(column, row) => (sampleAt(column, row) - DARKEST_DEVIATIONS) / (top - DARKEST_DEVIATIONS)}
      />
      <svg>
        {showTrack && [-gap, gap].map((off) => <line class="track" x1={start + off} x2={end + off} y2="100%" />)}
      </svg>
    </div>
  );
}

export function FrequencyAxis({ window, referenceMhz, dedrift }: { window: Window } & Placing): VNode {
  const [box, width] = useWidth();
  const label = `Hz from ${dedrift ? 'the predicted track' : `${referenceMhz.toFixed(6)} MHz`}`;
  return (
    <div ref={box} class="frequency-axis">
      <svg width={width} height={38}>
        <XAxis scale={scaleLinear([window.lowHz, window.highHz], [0, width])} y={1} label={label} />
      </svg>
    </div>
  );
}
