import { formatPercent } from '@faintline/artifacts/wording';
import type { VNode } from 'preact';
import type { RunSummary } from '../../routes/runs.ts';

export function Bar({ fraction, label }: { fraction: number; label: string }): VNode {
  return (
    <span class="bar">
      <progress value={fraction} max={1} aria-label={label} />
      <span>{formatPercent(fraction)}</span>
    </span>
  );
}

export function RunBar({ run: { progress } }: { run: RunSummary }): VNode | null {
  return progress && <Bar fraction={progress.total > 0 ? progress.done / progress.total : 1} label="Done" />;
}
