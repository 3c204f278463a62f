import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { findBrowser } from './browser.ts';
import { faintline } from './cli.ts';
import { startService } from './operating.ts';
import { scratchFolder } from './scratch.ts';

type Describe = (name: string, body: () => void) => void;
declare const describe: Describe & { skip: Describe };

export interface Served {
  url: string;
  /** The folder that the console was started in. */
  cwd: string;
  /** Runs a command with the console's home, and returns what it says with --json. It must succeed. */
  command<Said = Record<string, unknown>>(...args: string[]): Promise<Said>;
  stop(): Promise<void>;
}

export interface Visit {
  page: Page;
  /** Errors in the page's scripts, and breaches of its content policy. */
  faults: string[];
  /** Saves a screenshot, if FAINTLINE_SCREENSHOTS names a folder for them. */
  shoot(name: string): Promise<void>;
}

/** Waits are for conditions, so this matters only when a test fails. */
const PATIENCE_MS = Number(process.env.FAINTLINE_PATIENCE_MS ?? 240_000);

/** `faintline serve`, in a folder and a home of its own. */
export async function serve(cwd = scratchFolder(), home = scratchFolder()): Promise<Served> {
  const options = { cwd, env: { FAINTLINE_HOME: home, FAINTLINE_CONSOLE_TOKEN: '' } };
  const { child, finished, said } = await startService(['serve', '--port', '0', '--grace', '0'], options.env, cwd);
  return {
    url: String(said.url),
    cwd,
    async command(...args) {
      const { status, stdout, stderr } = await faintline([...args, '--json'], options);
      if (status !== 0) throw new Error(stderr);
      return JSON.parse(stdout);
    },
    async stop() {
      child.kill();
      await finished;
    },
  };
}

export async function visit(browser: Browser, url: string): Promise<Visit> {
  const page = await browser.newPage({ baseURL: url, viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(PATIENCE_MS);
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  page.on('dialog', (dialog) => void dialog.accept());
  const folder = process.env.FAINTLINE_SCREENSHOTS;
  return {
    page,
    faults,
    async shoot(name) {
      if (!folder) return;
      await page.waitForFunction(() => !document.querySelector('[aria-busy=true], .waiting'));
      await page.screenshot({ path: join(folder, `${name}.png`), animations: 'disabled' });
    },
  };
}

/** A `describe` for tests that need a browser. CI sets FAINTLINE_NEED_BROWSER, so that there they cannot be skipped. */
export function describeInBrowser(name: string, body: () => void): void {
  if (findBrowser() || process.env.FAINTLINE_NEED_BROWSER) return describe(name, body);
  process.stderr.write(`skipped, as there is no Chromium on PATH: ${name}\n`);
  describe.skip(name, body);
}
