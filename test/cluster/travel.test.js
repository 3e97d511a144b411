// Stored analyses of nearly all methods travel whole, and give the same bits on the system's Node, which may be older.
import { execFileSync, fork } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { WORKER_ENTRY } from '../../src-main/installation.ts';
import { JobRunner } from '../../src-main/jobs/runner.ts';
import { NODE_20_FLAGS, V8_FLAGS } from '../../src-main/jobs/v8-flags.ts';
import { examples } from '../../src-main/project/examples.ts';
import { ProjectFile } from '../../src-main/project/project-file.ts';
import { onStore } from '../../src-shared/jobs.ts';
import { makeFolder, ROOT } from '../support/program.js';

const NODE = '/usr/bin/node';

const folder = makeFolder();
const store = folder.file('all.subspace');
copyFileSync(join(ROOT, 'test/fixtures/format-1.subspace'), store);
const project = ProjectFile.open(store);
const stored = project.analyses().map(({ name, spec }) => ({
  name,
  spec: onStore(spec, store),
  resumed: spec.resume && project.model(spec.resume),
}));
project.close();
const newer = examples()
  .filter(({ method }) => !stored.some(({ spec }) => spec.method === method))
  .map(({ title, spec }) => ({ name: title, spec }));

const flagsFor = (major) => (major < 22 ? NODE_20_FLAGS : major < 24 ? [] : V8_FLAGS);
const jobs = new JobRunner(1);
const version = execFileSync(NODE, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim();
const there = fork(WORKER_ENTRY, {
  execPath: NODE,
  execArgv: flagsFor(parseInt(version)),
  serialization: 'advanced',
});
afterAll(() => {
  there.kill();
  jobs.close();
  folder.remove();
});

function runThere(input) {
  there.send({ type: 'job', id: 1, job: { kind: 'packed-fit', input } });
  return new Promise((resolve, reject) => {
    there.removeAllListeners('message').on('message', ({ type, message }) => {
      if (type === 'done') resolve();
      if (type === 'failed') reject(new Error(message));
    });
  });
}

const untimed = (result) => JSON.stringify(result, (key, value) => (key === 'seconds' ? undefined : value));

test.each([...stored, ...newer])(`$name, under Node ${version}`, async ({ spec, resumed }) => {
  const [fit, path, outcome] = [{ spec, views: true, resumed }, folder.file('input'), folder.file('outcome')];
  await jobs.run('pack-fit', { fit, path });
  await runThere({ method: spec.method, path, outcome });
  const far = await jobs.run('unpack-outcome', { path: outcome, seconds: 0, node: version });
  const near = await jobs.run('fit', fit);
  expect(untimed(far.result)).toBe(untimed(near.result));
  expect(Buffer.compare(far.presentation.model, near.presentation.model)).toBe(0);
  // A comparison shows its timings.
  if (!near.result.values.ranking) expect(far.presentation.dashboard).toEqual(near.presentation.dashboard);
});
