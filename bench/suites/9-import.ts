// Imports as a user meets them: a fresh worker reads and stages the file, and the host copies it into a project.
import { execFileSync } from 'node:child_process';
import { appendFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../native-workers/resample/random.ts';
import { Scratch } from '../../src-main/files.ts';
import { Host } from '../../src-main/host.ts';
import { V8_FLAGS } from '../../src-main/jobs/v8-flags.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { bestTime, heading, report } from '../measure.ts';

const ROWS = 640_000;
const BLOCK_ROWS = 8000;
const SITES = ['north', 'east', 'south', 'west'];

const scratch = new Scratch();
const random = Random.fromSeed(1);

/** Numbers with five decimals, and a last column of categories. */
function writeCsv(rows: number, columns: number): string {
  const path = scratch.newPath();
  const numbers = Array.from(random.normalMatrix(100_003, 1).data, (value) => value.toFixed(5));
  writeFileSync(path, `${Array.from({ length: columns - 1 }, (_, j) => `x${j + 1}`).join()},site\n`);
  for (let start = 0; start < rows; start += BLOCK_ROWS) {
    const lines = Array.from({ length: Math.min(BLOCK_ROWS, rows - start) }, (_, offset) => {
      const i = start + offset;
      const cells = Array.from(
        { length: columns - 1 },
        (_, j) => numbers[(i * columns + j) % numbers.length],
      );
      return `${cells.join()},${SITES[i % SITES.length]}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
  return path;
}

async function withImport<Value>(
  path: string,
  then: (host: Host, handle: string, id: string) => Value,
): Promise<Awaited<Value>> {
  const home = scratch.newPath();
  const host = new Host({ home, workers: 1 });
  try {
    const project = host.newProject();
    const { id } = await project.importFile({ path, name: 'data.csv', settings: {} });
    return await then(host, project.handle, id);
  } finally {
    host.close();
    rmSync(home, { recursive: true });
  }
}

const importTime = (path: string): Promise<number> => bestTime(() => withImport(path, () => undefined), 3);

/** The largest resident size, in bytes, of a process that does the worker's whole job and nothing else. */
function workerPeak(path: string): number {
  const execute = new URL('../../native-workers/jobs/execute.ts', import.meta.url);
  const input = { path, name: 'data.csv', settings: {}, store: scratch.newPath() };
  const script = join(scratch.folder, 'peak.mjs');
  writeFileSync(
    script,
    `import { executeJob } from '${execute}';
    await executeJob(${JSON.stringify({ kind: 'import', input })}, {});
    console.log(String(process.resourceUsage().maxRSS));`,
  );
  return 1024 * Number(execFileSync(process.execPath, [...V8_FLAGS, script]));
}

try {
  heading('Importing CSV files into a project, best of 3');
  const large = writeCsv(ROWS, 19);
  const { size } = statSync(large);
  const [seconds, tenth] = [await importTime(large), await importTime(writeCsv(ROWS / 10, 19))];
  report(`${Math.round(size / 1e6)} MB, 640,000 × 19 (target: under 5 s)`, formatDuration(seconds));
  const peak = workerPeak(large);
  report(
    "  the worker's peak memory (target: under 6x the file)",
    `${Math.round(peak / 1e6)} MB, ${(peak / size).toFixed(1)}x`,
  );
  report('  against a tenth of the rows (target: at most 12x)', `${(seconds / tenth).toFixed(1)}x`);

  const wide = writeCsv(200, 50_000);
  report(`${Math.round(statSync(wide).size / 1e6)} MB, 200 × 50,000`, formatDuration(await importTime(wide)));
  await withImport(wide, async (host, handle, id) => {
    const { file } = host.project(handle);
    const lastTile = { firstRow: 0, rows: 256, firstColumn: 49_968, columns: 32 };
    report('  listing its columns for a picker', formatDuration(await bestTime(() => file.columns(id), 3)));
    report(
      '  a tile of cells for the grid',
      formatDuration(await bestTime(() => file.cells(id, lastTile), 3)),
    );
  });
} finally {
  scratch.remove();
}
