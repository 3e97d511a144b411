import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod';
import { makeFolder, writeWhole } from '../files.ts';

const MOST_KEPT = 30;
const entriesSchema = z.array(z.object({ path: z.string(), opened: z.iso.datetime() }));

type Entry = z.infer<typeof entriesSchema>[number];

/** The projects opened lately, newest first. It is a convenience, so failing to keep it never stops any work. */
export class Recents {
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
  }

  list(): Entry[] {
    try {
      return entriesSchema
        .parse(JSON.parse(readFileSync(this.#file, 'utf8')))
        .filter(({ path }) => existsSync(path));
    } catch {
      return [];
    }
  }

  add(path: string): void {
    const entries = [
      { path, opened: new Date().toISOString() },
      ...this.list().filter((entry) => entry.path !== path),
    ];
    try {
      makeFolder(dirname(this.#file));
      writeWhole(this.#file, JSON.stringify(entries.slice(0, MOST_KEPT), null, 2));
    } catch {
      // The project itself is unaffected.
    }
  }
}
