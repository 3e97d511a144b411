// Reads the `analyses` table. A row that is damaged costs only itself.
import type Database from 'better-sqlite3';
import * as z from 'zod';
import { COMPARISON_ID } from '../../src-shared/comparison.ts';
import type { AnalysisSummary } from '../../src-shared/project.ts';
import { type ProjectSpec, projectSpecSchema } from '../../src-shared/spec.ts';
import { codeOf } from '../failures.ts';
import { catalogue } from '../installation.ts';
import { json } from './stored-runs.ts';
import { readViewSettings } from './stored-settings.ts';

const EMPTY_FORM: ProjectSpec = { method: 'ols', inputs: {}, options: {}, seed: 1 };

const knownSpec = json(
  projectSpecSchema.refine(
    ({ method }) => method === COMPARISON_ID || catalogue().some(({ id }) => id === method),
  ),
);

/** Every request lists the analyses, and checking a spec of 50,000 names takes 20 ms. So long ones are checked once. */
const LONG_SPEC = 20_000;
const SPECS_KEPT = 32;
const checked: { text: string; spec: ProjectSpec }[] = [];

const specSchema = z.unknown().transform((text): ProjectSpec => {
  if (typeof text !== 'string' || text.length < LONG_SPEC) return knownSpec.parse(text);
  const known = checked.find((one) => one.text === text);
  if (known) return known.spec;
  const spec = knownSpec.parse(text);
  if (checked.push({ text, spec }) > SPECS_KEPT) checked.shift();
  return spec;
});
const fittedSchema = z.object({ spec: specSchema, finished: z.iso.datetime() });
const analysisSchema = z.object({
  id: z.int(),
  name: z.string().catch('Damaged analysis'),
  notes: z.string().catch(''),
  spec: z.unknown(),
  status: z.enum(['idle', 'running', 'failed']).catch('idle'),
  error: z.string().nullable().catch(null),
});

function unlessDamaged<Value>(read: () => Value): Value | null {
  try {
    return read();
  } catch (error) {
    if (codeOf(error).startsWith('SQLITE_BUSY')) throw error;
    return null;
  }
}

export function listAnalyses(database: Database.Database): AnalysisSummary[] {
  const selectFitted = database.prepare('SELECT spec, finished FROM results WHERE analysis = ?');
  const rows = database
    .prepare('SELECT id, name, notes, spec, status, error FROM analyses ORDER BY id')
    .all();
  return rows.map((row) => {
    const stored = analysisSchema.parse(row);
    const analysis = {
      ...stored,
      viewSettings: unlessDamaged(() => readViewSettings(database, stored.id)) ?? {},
    };
    const fitted = unlessDamaged(() => fittedSchema.nullish().parse(selectFitted.get(analysis.id))) ?? null;
    const spec = unlessDamaged(() => specSchema.parse(analysis.spec));
    if (spec) return { ...analysis, spec, fitted };
    const error = `The stored form of this analysis is damaged, or is from a newer Subspace. ${fitted ? 'The form of its last result is shown in its place.' : 'Fill it in again, or delete it.'}`;
    return { ...analysis, spec: fitted?.spec ?? EMPTY_FORM, status: 'failed', error, fitted };
  });
}
