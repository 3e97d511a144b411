import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type * as z from 'zod';
import { makeFolder, writeWhole } from './files.ts';

/** A small file of conveniences. Failing to read or keep it never stops any work. */
export class JsonFile<Value> {
  readonly #path: string;
  readonly #schema: z.ZodType<Value>;
  readonly #fallback: Value;

  constructor(path: string, schema: z.ZodType<Value>, fallback: Value) {
    this.#path = path;
    this.#schema = schema;
    this.#fallback = fallback;
  }

  read(): Value {
    try {
      return this.#schema.parse(JSON.parse(readFileSync(this.#path, 'utf8')));
    } catch {
      return this.#fallback;
    }
  }

  write(value: Value): void {
    try {
      makeFolder(dirname(this.#path));
      writeWhole(this.#path, JSON.stringify(value, null, 2));
    } catch {
      // No project is affected.
    }
  }
}
