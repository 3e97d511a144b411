// The longest that each of a user's actions keeps the host's thread from other work. In Electron every window waits as long.
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { openAsBlob } from 'node:fs';
import { joinColumns, type Matrix } from '../../native-workers/linalg/matrix.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { createApp } from '../../src-main/api/app.ts';
import { Scratch } from '../../src-main/files.ts';
import { Host } from '../../src-main/host.ts';
import type { Overview } from '../../src-shared/project.ts';
import { formatCount } from '../../src-shared/wording.ts';
import { inputFiles } from '../fit.ts';
import { heading, report } from '../measure.ts';

const TARGET_MS = 100;
const scratch = new Scratch();
const host = new Host({ home: scratch.newPath(), workers: 1 });
const app = createApp(host);

function threadMs(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

/** Reports the longest gap between the ticks of a timer: by the clock, and by the thread's CPU time, which other programs do not lengthen. */
async function watched<Value>(label: string, action: () => Promise<Value>): Promise<Value> {
  let [last, longest] = [
    [performance.now(), threadMs()],
    [0, 0],
  ];
  const timer = setInterval(() => {
    const now = [performance.now(), threadMs()];
    [last, longest] = [now, longest.map((most, k) => Math.max(most, now[k] - last[k]))];
  }, 1);
  try {
    const value = await action();
    await delay(50);
    const [clock, cpu] = longest.map((ms) => `${ms.toFixed(0).padStart(5)} ms`);
    report(label, `${clock}, of CPU ${cpu}${longest[0] > TARGET_MS ? '  OVER' : ''}`);
    return value;
  } finally {
    clearInterval(timer);
  }
}

/** The answer's bytes are passed on as a shell does, and not parsed. */
async function call(method: string, route: string, body?: object): Promise<Uint8Array[]> {
  const response = await app.request(`/api/${route}`, {
    method,
    ...(body instanceof Blob
      ? { body }
      : body && { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } }),
  });
  if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
  const pieces: Uint8Array[] = [];
  for await (const piece of response.body ?? []) pieces.push(piece);
  await delay(1);
  return pieces;
}

const parsed = <Value = Record<string, string>>(pieces: Uint8Array[]): Value =>
  JSON.parse(String(Buffer.concat(pieces)));
const act = (label: string, method: string, route: string, body?: object): Promise<Uint8Array[]> =>
  watched(label, () => call(method, route, body));

async function pick(purpose: string, folder: string): Promise<object> {
  return parsed<{ file: object }>(await call('POST', 'files/pick', { purpose, folder, name: 'large' })).file;
}

async function useProject(method: string, options: object, x: Matrix, y: Matrix): Promise<void> {
  const data = joinColumns(x, y);
  heading(
    `${method} on ${formatCount(data.rows)} × ${formatCount(data.cols)}, ${Math.round(data.data.byteLength / 1e6)} MB (target: ${TARGET_MS} ms)`,
  );
  const { file } = inputFiles(scratch, { data }).data;
  const project = host.newProject();
  const route = `projects/${project.handle}`;
  const events = (await app.request(`/api/${route}/events`)).body?.pipeTo(new WritableStream());
  void events?.catch(() => {});

  const { ticket } = parsed(
    await act('taking a dropped file', 'POST', 'files/upload?name=large.npy', await openAsBlob(file)),
  );
  await act('its preview', 'POST', 'files/preview', { ticket, settings: {} });
  const { id: dataset } = parsed(
    await act('importing it', 'POST', `${route}/datasets`, { ticket, settings: {} }),
  );
  const table = `${route}/datasets/${dataset}`;
  await act('listing its columns', 'GET', `${table}/columns`);
  await act('a tile of its cells', 'GET', `${table}/cells?firstRow=0&rows=256&firstColumn=0&columns=32`);
  await act('a whole column', 'GET', `${table}/source-column?position=0`);
  await act('exporting it as CSV', 'GET', `${table}/export?format=csv`);
  await act('exporting it as .npy', 'GET', `${table}/export?format=npy`);

  const names = Array.from({ length: data.cols }, (_, j) => `V${j + 1}`);
  const inputs = {
    x: { dataset, columns: names.slice(0, x.cols) },
    y: { dataset, columns: names.slice(x.cols) },
  };
  const { id } = parsed(
    await act('adding an analysis', 'POST', `${route}/analyses`, { method, inputs, options, seed: 1 }),
  );
  const analysis = `${route}/analyses/${id}`;
  await watched('fitting it and storing the result', async () => {
    await call('POST', `${analysis}/run`);
    while (project.busy) await delay(20);
  });
  const { lists } = parsed<Overview>(await act('its overview', 'GET', `${analysis}/overview`));
  await watched("its plots' columns", async () => {
    for (const key of lists
      .flat()
      .slice(0, 8)
      .map(({ columns }) => columns[0])) {
      await call('GET', `${analysis}/column?key=${encodeURIComponent(key)}`);
    }
  });
  await act('typing a note', 'PATCH', analysis, { notes: 'a' });
  await act('its PDF', 'GET', `${analysis}/pdf`);
  await act('its CSV files', 'GET', `${analysis}/csv`);
  await act('a report as HTML', 'POST', `${route}/report`, {
    title: 'Report',
    analyses: [id],
    format: 'html',
  });
  await act('predicting every row', 'POST', `${analysis}/predict`, { x: { dataset } });
  await act('adding its scores as a dataset', 'POST', `${analysis}/scores`);
  await act('duplicating it', 'POST', `${analysis}/duplicate`);
  await act('deleting it', 'DELETE', analysis);
  await act('undoing that', 'POST', `${route}/history`, { direction: 'undo' });

  const folder = dirname(file);
  await act('Save as', 'POST', `${route}/save-as`, await pick('save', folder));
  await act('closing the project', 'POST', `${route}/leave`);
  const { handle } = parsed(await act('opening it', 'POST', 'projects/open', await pick('open', folder)));
  await act('its first overview', 'GET', `projects/${handle}/analyses/${id}/overview`);
  await call('POST', `projects/${handle}/leave`);
}

const random = Random.fromSeed(1);
try {
  await useProject('simpls', { u: 2 }, random.normalMatrix(500_000, 8), random.normalMatrix(500_000, 2));
  await useProject('simpls', { u: 2 }, random.normalMatrix(100, 50_000), random.normalMatrix(100, 2));
} finally {
  host.close();
  scratch.remove();
}
