import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LAUNCHER, makeFolder, ROOT } from '../support/program.js';

/** The arguments of each Subspace command in a page's shell blocks. */
function commandsIn(page) {
  const blocks = readFileSync(join(ROOT, page), 'utf8').match(/(?<=```sh\n)[^`]+/g) ?? [];
  const lines =
    blocks
      .join('')
      .replaceAll('\\\n', '')
      .match(/(?<=^(subspace|node bin\/subspace\.mjs) ).+/gm) ?? [];
  return lines.map((line) => line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, '')));
}

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...docs.map((name) => `docs/${name}`)].filter(
  (page) => commandsIn(page).length > 0,
);

test('the pages that show commands are found', () => {
  expect(pages).toEqual(expect.arrayContaining(['README.md', 'docs/tutorial.md']));
});

test.each(pages)('the commands in %s run', (page) => {
  const folder = makeFolder();
  onTestFinished(folder.remove);
  cpSync(join(ROOT, 'assets'), folder.file('assets'), { recursive: true });
  for (const words of commandsIn(page)) {
    const { status, stderr } = spawnSync(process.execPath, [LAUNCHER, ...words], {
      cwd: folder.path,
      encoding: 'utf8',
    });
    expect(status, `${words.join(' ')}: ${stderr}`).toBe(0);
  }
});
