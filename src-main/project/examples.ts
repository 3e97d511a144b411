import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import * as z from 'zod';
import type { ExampleInfo } from '../../src-shared/project.ts';
import { type FileSpec, mapInputs, parseFileSpec } from '../../src-shared/spec.ts';
import { readText } from '../files.ts';
import { EXAMPLES_FOLDER } from '../installation.ts';

const exampleSchema = z.object({
  /** Lower comes first on the welcome screen. */
  order: z.number(),
  title: z.string(),
  description: z.string(),
  /** Becomes the analysis' notes: what to look at, and whose data it is. */
  notes: z.string(),
  spec: z.unknown(),
});

interface Example extends ExampleInfo {
  readonly notes: string;
  readonly spec: FileSpec;
}

/** Each JSON file in the examples folder is one example. */
export function examples(): Example[] {
  const files = readdirSync(EXAMPLES_FOLDER).filter((name) => name.endsWith('.json'));
  const found = files.map((name) => {
    const example = exampleSchema.parse(JSON.parse(readText(join(EXAMPLES_FOLDER, name))));
    const spec = mapInputs(parseFileSpec(example.spec, name), (input) => ({
      ...input,
      file: resolve(EXAMPLES_FOLDER, input.file),
    }));
    return { ...example, id: basename(name, '.json'), method: spec.method, spec };
  });
  return found.sort((a, b) => a.order - b.order);
}
