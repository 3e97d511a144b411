// What travels to a cluster, as a compressed tar archive: the program, the data and the manifest.
import { createReadStream, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { ROOT, VERSION } from '../installation.ts';
import { AGENT } from './shell.ts';

export type Entry = readonly [name: string, contents: Uint8Array | { readonly path: string }];

const BLOCK = 512;

/** The data arrives already read, so the readers of these formats, which are most of the program's size, stay here. */
const LARGE_READERS = /^worker-(hdf5|workbook|spc|parquet|arrow|images|nifti|code-pages)-/;

/** Laid out as an installation, so that the agent finds the worker as the host does. */
export function programEntries(): Entry[] {
  const workers = readdirSync(join(ROOT, 'dist'))
    .filter((name) => /^worker.*\.js$/.test(name) && !LARGE_READERS.test(name))
    .map((name) => `dist/${name}`);
  return [
    ['package.json', Buffer.from(JSON.stringify({ version: VERSION, type: 'module' }))],
    ...[AGENT, ...workers].map((name): Entry => [name, readFileSync(join(ROOT, name))]),
  ];
}

/** A ustar header for a file that only its owner can read. */
function header(name: string, size: number): Buffer {
  const block = Buffer.alloc(BLOCK);
  const octal = (value: number, at: number, digits: number): number =>
    block.write(value.toString(8).padStart(digits, '0'), at);
  block.write(name);
  octal(0o600, 100, 7);
  for (const owner of [108, 116]) octal(0, owner, 7);
  octal(size, 124, 12);
  // A minute back, because tar complains of a file from the future where the clocks differ.
  octal(Math.floor(Date.now() / 1000) - 60, 136, 11);
  block.write(`${' '.repeat(8)}0`, 148);
  block.write('ustar\u000000', 257);
  const checksum = block.reduce((sum, byte) => sum + byte, 0);
  block.write(`${checksum.toString(8).padStart(6, '0')}\0`, 148);
  return block;
}

const sizeOf = ([, contents]: Entry): number =>
  'path' in contents ? statSync(contents.path).size : contents.length;

/** `onProgress` gets the share that has been read. */
export function archiveOf(entries: readonly Entry[], onProgress?: (fraction: number) => void): Readable {
  const total = entries.reduce((sum, entry) => sum + sizeOf(entry), 0);
  async function* blocks(): AsyncGenerator<Uint8Array> {
    let read = 0;
    for (const entry of entries) {
      const [name, contents] = entry;
      const size = sizeOf(entry);
      yield header(name, size);
      for await (const chunk of 'path' in contents ? createReadStream(contents.path) : [contents]) {
        yield chunk as Uint8Array;
        onProgress?.((read += (chunk as Uint8Array).length) / total);
      }
      yield Buffer.alloc((BLOCK - (size % BLOCK)) % BLOCK);
    }
    yield Buffer.alloc(2 * BLOCK);
  }
  // A failure destroys the stream that is returned, whose reader reports it.
  return pipeline(Readable.from(blocks()), createGzip({ level: 1 }), () => {});
}
