import { basename } from 'node:path';
import type { Dataset } from '../../src-shared/dataset.ts';
import { fileSourceOf, type InMemory, type JobSpec, type StoredInput } from '../../src-shared/jobs.ts';
import { type FileInput, inputsOf, mapInputs, type SpecOn, sourceKey } from '../../src-shared/spec.ts';
import type { Report } from './data-file.ts';
import { joinNewRows } from './design/join.ts';
import type { LoadedInput } from './design/selection.ts';
import { readDataFile, readPart } from './read-file.ts';

/** Reads each file or stored dataset once, however many roles draw on it. */
export async function loadSources(
  spec: JobSpec,
  report?: Report,
  inMemory: InMemory = {},
): Promise<SpecOn<LoadedInput>> {
  const stored = new Map<string, Dataset>();
  async function load(input: FileInput | StoredInput): Promise<Dataset> {
    if ('file' in input) {
      const source = fileSourceOf(input, basename(input.file));
      if (!Object.hasOwn(inMemory, input.file)) return readDataFile(source, report);
      const { openInMemory } = await import('./in-memory.ts');
      return readPart(openInMemory(inMemory[input.file]), source.name, source.settings);
    }
    // SQLite is loaded only for the jobs that need it.
    const { loadDataset } = await import('./store.ts');
    return loadDataset(input.store, input.dataset, stored);
  }

  const datasets: Record<string, Dataset> = {};
  for (const input of inputsOf(spec)) datasets[sourceKey(input)] ??= await load(input);
  const loaded = mapInputs(spec, (input) => ({
    dataset: datasets[sourceKey(input)],
    columns: input.columns,
    terms: input.terms,
    key: input.key,
  }));
  return loaded.predict ? { ...loaded, predict: joinNewRows(loaded.predict) } : loaded;
}

/** The rows to which a stored fit is applied. */
export async function loadNewRows(
  { method, inputs, inMemory }: Pick<JobSpec, 'method' | 'inputs'> & { readonly inMemory?: InMemory },
  report?: Report,
): Promise<Record<string, LoadedInput>> {
  return joinNewRows((await loadSources({ method, inputs, options: {}, seed: 1 }, report, inMemory)).inputs);
}
