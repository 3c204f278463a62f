import { counted, formatBytes } from '@faintline/artifacts/wording';
import type { VNode } from 'preact';
import type { Listing } from '../../routes/files.ts';
import type { RunDetail } from '../../routes/runs.ts';
import { api, useFetched } from '../lib/api.ts';
import { Loaded } from '../parts/states.tsx';
import { Table } from '../parts/table.tsx';

export function FileLink({ run, name, words = name }: { run: RunDetail; name: string; words?: string }): VNode {
  return (
    <a href={api(['runs', run.id, 'file'], { name })} target={/\.(html|png)$/.test(name) ? '_blank' : undefined}>
      {words}
    </a>
  );
}

export function ZipLink({ run }: { run: RunDetail }): VNode {
  return (
    <a class="button" href={api(['runs', run.id, 'zip'])}>
      Download all
    </a>
  );
}

export function Files({ run }: { run: RunDetail }): VNode {
  const listing = useFetched<Listing>(api(['runs', run.id, 'files']), { version: run.results?.finishedAt });
  return (
    <Loaded from={listing}>
      {({ files, more }) => (
        <>
          <div class="heading">
            <p class="faint">
              In {run.folder}
              {more > 0 && `, with ${counted(more, 'more file')}`}
            </p>
            <ZipLink run={run} />
          </div>
          <Table
            label="Files"
            rows={files}
            columns={[
              ['File', ({ name }) => <FileLink run={run} name={name} />, 'wide'],
              ['Size', ({ bytes }) => formatBytes(bytes), 'number'],
            ]}
          />
        </>
      )}
    </Loaded>
  );
}
