import * as z from 'zod';
import { JsonFile } from '../../json-file.ts';

const schema = z.object({
  window: z.object({ width: z.int().min(200), height: z.int().min(200), maximized: z.boolean() }).optional(),
  /** Where each kind of dialog was last used. */
  folders: z.record(z.string(), z.string()).default({}),
});

type Values = z.infer<typeof schema>;

/** What the desktop shell remembers between launches. */
export class Preferences {
  readonly #file: JsonFile<Values>;

  constructor(path: string) {
    this.#file = new JsonFile(path, schema, { folders: {} });
  }

  get values(): Values {
    return this.#file.read();
  }

  change(changes: Partial<Values>): void {
    this.#file.write({ ...this.values, ...changes });
  }
}
