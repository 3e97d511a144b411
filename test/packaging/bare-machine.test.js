// The documented commands under npm 10, on a path that has Node and a shell, but no Python, make or compiler.
// The checkout is of the last commit.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { example, makeFolder, ROOT } from '../support/program.js';

describe.skipIf(process.platform === 'win32')('under npm 10 with no compiler', () => {
  const folder = makeFolder();
  const [bin, checkout] = [folder.file('bin'), folder.file('checkout')];
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_|^NODE$|^INIT_CWD$|DISPLAY$|^PYTHON/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), PATH: bin, SUBSPACE_HOME: folder.file('home') };
  const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, env, encoding: 'utf8' });
  const FIT = [
    'fit',
    '--method',
    'simpls',
    '--data',
    example('gasoline.csv'),
    '--x',
    '900..1700',
    '--y',
    'octane',
  ];
  afterAll(folder.remove);

  beforeAll(() => {
    execFileSync('npm', ['install', '--silent', '--prefix', folder.file('npm'), 'npm@10']);
    execFileSync('git', ['clone', '--quiet', '--depth', '1', `file://${ROOT}`, checkout]);
    const system = process.env.PATH.split(delimiter).filter((place) => !place.includes('node_modules'));
    mkdirSync(bin);
    for (const name of ['node', 'sh', 'env']) {
      symlinkSync(system.map((place) => join(place, name)).find(existsSync), join(bin, name));
    }
    for (const name of ['npm', 'npx']) {
      symlinkSync(folder.file(`npm/node_modules/.bin/${name}`), join(bin, name));
    }
    expect(run(checkout, 'npm', '--version')).toMatch(/^10\./);
    expect(
      spawnSync('sh', ['-c', 'command -v python3 || command -v cc || command -v make'], { env }).status,
    ).not.toBe(0);
  });

  test('npm start installs, builds and serves the application', async () => {
    const child = spawn('npm', ['start'], { cwd: checkout, env, detached: true });
    const exited = once(child, 'exit');
    let output = '';
    try {
      const address = await new Promise((found, failed) => {
        for (const stream of [child.stdout, child.stderr]) {
          stream.on('data', (text) => {
            const match = /(http:\/\/127\S+)\n/.exec((output += text));
            if (match) found(match[1]);
          });
        }
        exited.then(() => failed(new Error(output)));
      });
      expect(await (await fetch(address)).text()).toContain('<title>Subspace</title>');
    } finally {
      if (child.exitCode === null) process.kill(-child.pid);
      await exited;
    }
    expect(
      run(checkout, 'node', 'bin/subspace.mjs', ...FIT, '--project', folder.file('a.subspace')),
    ).toContain('octane');
  });

  test('the test runner works in that checkout', () => {
    expect(run(checkout, 'npm', 'exec', '--', 'vitest', 'run', 'test/data/join.test.js')).toMatch(/1 passed/);
  });

  test('the packed file installs', () => {
    const name = run(checkout, 'npm', 'pack', '--silent', '--pack-destination', folder.path)
      .trim()
      .split('\n')
      .at(-1);
    const place = folder.file('user');
    mkdirSync(place);
    writeFileSync(join(place, 'package.json'), '{ "private": true }');
    run(place, 'npm', 'install', '--loglevel=error', '--ignore-scripts', folder.file(name));
    run(place, 'npm', 'rebuild', 'node', 'webgpu');
    expect(run(place, 'npx', '--no', 'subspace', ...FIT, '--project', 'a.subspace')).toContain('octane');
  });
});
