// The application in Chromium: how soon it appears, and the longest that large results keep it from answering.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Locator, type Page } from '@playwright/test';
import { toRows } from '../../native-workers/linalg/matrix.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { findChromium } from '../../scripts/find-chromium.ts';
import { Scratch } from '../../src-main/files.ts';
import { ROOT } from '../../src-main/installation.ts';
import { ProjectFile } from '../../src-main/project/project-file.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { bestTime, heading, report } from '../measure.ts';

const scratch = new Scratch();
const env = { ...process.env, SUBSPACE_HOME: join(scratch.folder, 'home') };
const subspace = (...given: string[]) =>
  spawn(process.execPath, [join(ROOT, 'bin', 'subspace.mjs'), ...given], { env, cwd: scratch.folder });

/** Gives the function that ends the host. */
async function serve(page: Page, ...project: string[]): Promise<() => Promise<unknown>> {
  const host = subspace('serve', '--no-open', ...project);
  process.on('exit', () => host.kill());
  let printed = '';
  while (!/http:\S+\n/.test(printed)) printed += (await once(host.stdout, 'data'))[0];
  await page.goto(printed.slice(printed.indexOf('http:')).split('\n')[0]);
  return () => (host.kill(), once(host, 'exit'));
}

interface TraceEvent {
  readonly name: string;
  readonly tid: number;
  /** In microseconds: on the clock, and of the thread's own processor time. */
  readonly dur?: number;
  readonly tdur?: number;
  /** The same two clocks, at a mark. */
  readonly ts: number;
  readonly tts?: number;
  readonly args?: { readonly name?: string };
}

/** Of the page's main thread. On a busy machine, only the processor time says what the page itself takes. */
async function longestPause(page: Page, label: string, act: () => Promise<unknown>): Promise<TraceEvent[]> {
  await browser.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] });
  await act();
  await page.waitForTimeout(300);
  const { traceEvents } = JSON.parse(String(await browser.stopTracing())) as { traceEvents: TraceEvent[] };
  const threads = traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid);
  const tasks = traceEvents.filter(({ tid }) => threads.includes(tid));
  if (!tasks.some(({ tdur }) => tdur)) throw new Error('The trace holds no task of the page');
  const [clock, own] = (['dur', 'tdur'] as const).map((key) =>
    formatDuration(tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1e6),
  );
  report(`longest pause: ${label}`, `${clock} (processor ${own})`);
  return tasks;
}

/** Runs in the page. The first view is in when the first chart has been drawn; a selection, when the frame after it has been. */
const WATCHERS = `
  new MutationObserver(() => {
    if (document.querySelector('[aria-label=Results]')) window.opened ??= performance.mark('opened');
    if (document.querySelector('.plots > *')?.querySelector('[aria-busy=false]')) window.drawn ??= performance.mark('drawn');
  }).observe(document, { subtree: true, childList: true, attributeFilter: ['aria-busy'] });
  addEventListener('pointerup', ({ timeStamp }) => {
    window.answered = new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp))));
  }, true);
`;

/** Fits the last column on the others, and gives the project's name. */
async function fitted(rows: number, predictors: number, method = 'simpls --set u=2'): Promise<string> {
  const name = `${rows}x${predictors}`;
  const header = [...Array.from({ length: predictors }, (_, j) => `v${j + 1}`), 'y'];
  const cells = toRows(Random.fromSeed(1).normalMatrix(rows, predictors + 1)).map((row) =>
    row.map((value) => value.toFixed(4)),
  );
  writeFileSync(join(scratch.folder, `${name}.csv`), [header, ...cells].join('\n'));
  const command = `fit --method ${method} --data ${name}.csv --x v1..v${predictors} --y y --project ${name}.subspace`;
  const fitting = subspace(...command.split(' '));
  fitting.stdout.resume();
  await once(fitting, 'exit');
  const project = ProjectFile.open(join(scratch.folder, `${name}.subspace`));
  report('what the analysis adds to the project', `${(project.storedRun(1).size() / 1e6).toFixed(1)} MB`);
  project.close();
  return `${name}.subspace`;
}

async function allDrawn(page: Page): Promise<void> {
  await page.locator('[aria-busy=false]').first().waitFor();
  await page
    .locator('[aria-label=Results] p.muted', { hasText: 'Reading…' })
    .first()
    .waitFor({ state: 'detached' });
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
}

async function openDashboard(page: Page, project: string): Promise<() => Promise<unknown>> {
  let stop = async (): Promise<unknown> => undefined;
  const events = await longestPause(page, 'opening the dashboard', async () => {
    stop = await serve(page, project);
    await allDrawn(page);
  });
  const [opened, drawn] = ['opened', 'drawn'].map((mark) => events.find(({ name }) => name === mark));
  const [clock, own] = (['ts', 'tts'] as const).map((key) =>
    formatDuration(((drawn?.[key] ?? NaN) - (opened?.[key] ?? NaN)) / 1e6),
  );
  report('from opening the result to its first view', `${clock} (processor ${own})`);
  return stop;
}

async function unfold(page: Page): Promise<void> {
  await longestPause(page, 'showing the folded views', async () => {
    await page.getByText(/^\d+ more views/).click();
    await allDrawn(page);
  });
}

/** Around the left half of a plot. */
async function lasso(page: Page, plot: Locator): Promise<void> {
  await plot.hover({ position: { x: 20, y: 10 } });
  await page.mouse.down();
  const { x = 0, y = 0 } = (await plot.boundingBox()) ?? {};
  for (const [across, down] of [
    [200, 10],
    [200, 240],
    [20, 240],
  ]) {
    await page.mouse.move(x + across, y + down, { steps: 3 });
  }
  await page.mouse.up();
  const milliseconds = await page.evaluate<number>('answered');
  const selected = await page
    .getByRole('group', { name: 'Selection' })
    .getByText('rows selected')
    .textContent();
  report(`a lasso, until ${selected} show`, formatDuration(milliseconds / 1000));
}

const browser = await chromium.launch({ executablePath: findChromium() });
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
await page.addInitScript(WATCHERS);
const scores = page.locator('[aria-label="Explore Scores"]');

heading('From starting the host, with the browser already running');
let stop = async (): Promise<unknown> => undefined;
const seconds = await bestTime(async () => {
  stop = await serve(page);
  await page.getByRole('heading', { name: 'Examples' }).waitFor();
}, 1);
report('the welcome screen', formatDuration(seconds));
await stop();

heading('The window, with a result of 50,000 predictors');
stop = await openDashboard(page, await fitted(30, 50_000));
await unfold(page);
await stop();

heading('The window, with a result of 20,000 rows');
stop = await openDashboard(page, await fitted(20_000, 3));
await lasso(page, scores);
await stop();

heading('The window, with a result of 300,000 rows whose first view plots them all');
stop = await openDashboard(page, await fitted(300_000, 10, 'sir --set d=2'));
await stop();

heading('The window, with a result of 300,000 rows of 20 predictors');
stop = await openDashboard(page, await fitted(300_000, 20));
await longestPause(page, 'moving over the scores', async () => {
  for (let x = 100; x < 280; x += 30) await scores.hover({ position: { x, y: 120 } });
});
await unfold(page);
const table = page.locator('[role=region][aria-label="Scores and distances"]');
await longestPause(page, 'opening the table of scores', async () => {
  await page.locator('h3 button', { hasText: 'Scores and distances' }).click();
  await table.waitFor();
});
await longestPause(page, 'sorting it', () => table.locator('button').last().click());
await longestPause(page, 'scrolling it', async () => {
  await table.hover();
  for (let turn = 0; turn < 10; turn++) await page.mouse.wheel(0, 100_000);
});
await lasso(page, scores);
await stop();
await browser.close();
scratch.remove();
