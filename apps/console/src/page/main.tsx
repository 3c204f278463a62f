import { render, type VNode } from 'preact';
import { followLinks, useAddress, useTitle } from './lib/address.ts';
import { Alerts } from './parts/alerts.tsx';
import { Empty } from './parts/states.tsx';
import { RunList } from './runs/list.tsx';
import { RunPage } from './runs/run.tsx';
import { Schedules } from './runs/schedules.tsx';
import { UploadPage } from './xray/upload.tsx';
import { Uploads } from './xray/uploads.tsx';

const SECTIONS = { runs: 'Runs', schedules: 'Schedules', xray: 'X-ray' };

function Nowhere(): VNode {
  useTitle('Not found');
  return (
    <Empty title="There is nothing at this address">
      <a href="/">See the runs</a>
    </Empty>
  );
}

function viewAt([section = 'runs', id, tab, item]: string[]): VNode {
  if (section === 'runs') return id ? <RunPage key={id} id={id} tab={tab} item={item} /> : <RunList />;
  if (section === 'xray') return id ? <UploadPage key={id} id={id} /> : <Uploads />;
  return section === 'schedules' ? <Schedules /> : <Nowhere />;
}

function App(): VNode {
  const { parts } = useAddress();
  return (
    <>
      <header class="top">
        <a class="brand" href="/">
          <img src="/icon.svg" alt="" />
          Faintline
        </a>
        <nav aria-label="Sections">
          {Object.entries(SECTIONS).map(([name, label]) => (
            <a href={`/${name}`} aria-current={name === (parts[0] ?? 'runs') ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
      </header>
      <main>{viewAt(parts)}</main>
      <Alerts />
    </>
  );
}

followLinks();
render(<App />, document.body.appendChild(document.createElement('div')));
