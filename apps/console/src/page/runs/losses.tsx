import type { VNode } from 'preact';
import type { RunDetail } from '../../routes/runs.ts';
import type { Log, Logs } from '../../routes/training.ts';
import { api, useFetched } from '../lib/api.ts';
import { capitalised } from '../lib/format.ts';
import { LineChart } from '../parts/line-chart.tsx';
import { Empty, Loaded } from '../parts/states.tsx';

const NOT_SCORES = /^epoch|_loss$|_time$/;

const words = (name: string): string => name.replaceAll('_', ' ');

function lossesIn(log: Log): [string, Log[string]][] {
  return Object.entries(log).flatMap(([name, values]) =>
    name.endsWith('_loss') ? [[words(name.slice(0, -5)), values] as [string, Log[string]]] : [],
  );
}

export function Losses({ run }: { run: RunDetail }): VNode {
  const logs = useFetched<Logs>(api(['runs', run.id, 'losses']), {
    everyMs: run.state === 'running' ? 2000 : undefined,
  });
  return (
    <Loaded from={logs}>
      {({ epochs, steps }) =>
        epochs.epoch ? (
          <div class="charts">
            <LineChart title="Loss by epoch" across={['Epoch', epochs.epoch]} series={lossesIn(epochs)} />
            <LineChart title="Loss by step" across={['Step', steps.global_step ?? []]} series={lossesIn(steps)} />
            {Object.entries(epochs)
              .filter(([name]) => !NOT_SCORES.test(name))
              .map(([name, values]) => (
                <LineChart
                  title={capitalised(words(name))}
                  across={['Epoch', epochs.epoch]}
                  series={[['latest', values]]}
                />
              ))}
          </div>
        ) : (
          <Empty title="No losses yet">
            <p>The curves begin when the first epoch ends.</p>
          </Empty>
        )
      }
    </Loaded>
  );
}
