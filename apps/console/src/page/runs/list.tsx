import { formatTime } from '@faintline/artifacts/wording';
import type { VNode } from 'preact';
import type { RunSummary } from '../../routes/runs.ts';
import { go, pathTo, useTitle } from '../lib/address.ts';
import { api, send, useAction, useFetched } from '../lib/api.ts';
import { Badge } from '../parts/badge.tsx';
import { Field, Form } from '../parts/fields.tsx';
import { Empty, Loaded, Problem } from '../parts/states.tsx';
import { Table, type TableColumn } from '../parts/table.tsx';
import { RunBar } from './progress.tsx';

const COLUMNS: TableColumn<RunSummary>[] = [
  ['Run', ({ id, name }) => <a href={pathTo(['runs', id])}>{name}</a>],
  ['Kind', ({ kind }) => kind],
  [
    'State',
    ({ state, failureCount }) => (
      <>
        <Badge word={state} /> {failureCount > 0 && <span class="badge bad">{failureCount} failed</span>}
      </>
    ),
  ],
  ['Progress', (run) => <RunBar run={run} />],
  ['Started (UTC)', ({ startedAt }) => formatTime(startedAt)],
  ['Folder', ({ folder }) => <span class="faint">{folder}</span>, 'wide'],
];

/** Starts a run, and opens it. */
export async function start(url: string, settings?: object): Promise<void> {
  go(pathTo(['runs', (await send<{ run: string }>('POST', url, settings)).run]));
}

export function CampaignFields(): VNode {
  return (
    <>
      <Field label="Campaign file" name="campaign" placeholder="campaign.yaml, or a folder of observations" required />
      <Field label="Folder for the results" name="out" placeholder="runs/tonight" required />
    </>
  );
}

export function RunList(): VNode {
  useTitle('Runs');
  const listed = useFetched<{ runs: RunSummary[]; base: string }>(api(['runs']), { everyMs: 3000 });
  const [starting, demo] = [useAction(), useAction()];
  const demoButton = (kind: string): VNode => (
    <button class={kind} disabled={demo.busy} onClick={() => demo.run(() => start(api(['demo'])))}>
      {demo.busy ? 'Synthesizing…' : 'Run the demo'}
    </button>
  );
  return (
    <>
      <div class="heading">
        <h1>Runs</h1>
        {listed.data?.runs.length ? demoButton('') : null}
      </div>
      <Problem message={demo.error} />
      <section class="card">
        <Form action={starting} button={['Start', 'Starting…']} submit={(values) => start(api(['runs']), values)}>
          <CampaignFields />
        </Form>
        {listed.data && (
          <p class="faint small">Paths are on the console's machine, and start from {listed.data.base}.</p>
        )}
      </section>
      <Loaded from={listed}>
        {({ runs }) =>
          runs.length > 0 ? (
            <Table label="Runs" rows={runs} columns={COLUMNS} />
          ) : (
            <Empty title="No runs yet">
              <p>The demo hides one true signal among interference in a cadence of six scans, and searches for it.</p>
              {demoButton('primary')}
            </Empty>
          )
        }
      </Loaded>
    </>
  );
}
