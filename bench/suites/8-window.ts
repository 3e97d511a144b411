// The application in Chromium: how soon it appears, and the longest that large results keep it from answering.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { toRows } from '../../native-workers/linalg/matrix.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { findChromium } from '../../scripts/find-chromium.ts';
import { Scratch } from '../../src-main/files.ts';
import { ROOT } from '../../src-main/installation.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { bestTime, heading, report } from '../measure.ts';

const ROWS = 100_000;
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

async function longestPause(page: Page, label: string, act: () => Promise<unknown>): Promise<void> {
  const durations = await page.evaluateHandle(() => {
    const seen: number[] = [];
    new PerformanceObserver((list) =>
      seen.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: 'longtask' });
    return seen;
  });
  await act();
  await page.waitForTimeout(500);
  const longest = Math.max(0, ...(await durations.jsonValue()));
  report(label, longest > 0 ? formatDuration(longest / 1000) : 'under 50 ms');
}

const browser = await chromium.launch({ executablePath: findChromium() });
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });

heading('From starting the host, with the browser already running');
let stop = async (): Promise<unknown> => undefined;
const seconds = await bestTime(async () => {
  stop = await serve(page);
  await page.getByRole('heading', { name: 'Examples' }).waitFor();
}, 1);
report('the welcome screen', formatDuration(seconds));
await stop();

heading('The longest pause of the window, with a result of 100,000 rows');
writeFileSync(
  join(scratch.folder, 'long.csv'),
  ['a,b,c', ...toRows(Random.fromSeed(1).normalMatrix(ROWS, 3))].join('\n'),
);
const fitting = subspace(
  ...'fit --method simpls --data long.csv --x a,b --y c --set u=2 --project long.subspace'.split(' '),
);
fitting.stdout.resume();
await once(fitting, 'exit');
stop = await serve(page, 'long.subspace');
const scatter = page
  .getByRole('img', { name: /^Fitted against observed.* 100,000 points/ })
  .locator('canvas')
  .last();
await longestPause(page, 'drawing the dashboard', () => scatter.waitFor());
await longestPause(page, 'moving over the scatter plot', async () => {
  for (let x = 100; x < 280; x += 20) await scatter.hover({ position: { x, y: 120 } });
});
await page.getByRole('button', { name: 'Scores and distances', exact: true }).click();
const table = page.getByRole('region', { name: 'Scores and distances' });
await longestPause(page, 'sorting the table', () => table.getByRole('button').last().click());
await longestPause(page, 'scrolling it', async () => {
  await table.hover();
  for (let turn = 0; turn < 20; turn++) await page.mouse.wheel(0, 100_000);
});
await stop();
await browser.close();
scratch.remove();
