// Most of what a result holds for each row is a polynomial in that row's data: scores, fitted values, residuals, and the
// squares of distances. Such a column is stored as its formula, with the bits in which the formula misses each value.
// Evaluation uses only +, −, × and √, which round alike on every processor, so the column comes back exactly.
// The order of these operations is part of the project format.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import * as z from 'zod';
import { bytesOf } from '../../../src-shared/packed.ts';

/** Weights of the previous values, the latest first, that continue a polynomial of degree −1 (zero), 0, 1, 2 and 3. */
export const RECURRENCES = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

/** A column of a dataset, or the indicator of one of its levels. */
const variableSchema = z.object({ dataset: z.string(), position: z.int().min(0), level: z.int().optional() });

/** constant + Σⱼ zⱼ (linear[j] + Σₖ products[j][k] zₖ) over k ≤ j, where z is each variable less its centre. */
const polynomialSchema = z.object({
  /** The key of the column that holds the row numbers. */
  rows: z.string(),
  variables: z.array(variableSchema),
  centres: z.array(z.number()),
  constant: z.number(),
  linear: z.array(z.number()),
  products: z.array(z.array(z.number())).optional(),
  /** The value is the polynomial's square root. */
  root: z.boolean().optional(),
});

const recurrenceSchema = z.object({
  order: z
    .int()
    .min(0)
    .max(RECURRENCES.length - 1),
});
const formulaSchema = z.union([polynomialSchema, recurrenceSchema]);

export type Variable = z.infer<typeof variableSchema>;
export type Polynomial = z.infer<typeof polynomialSchema>;
export type Formula = z.infer<typeof formulaSchema>;

/** A value for each row of the dataset's source. */
export type DataReader = (dataset: string, position: number) => Float64Array;

/** Work that pauses every few milliseconds, so that the host can answer in between. */
export type Steps<Value> = Generator<undefined, Value>;

const ROWS_PER_STEP = 100_000;

export function finish<Value>(steps: Steps<Value>): Value {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The variable in the rows with these numbers, less `centre`. */
export function valuesOf(
  read: DataReader,
  { dataset, position, level }: Variable,
  rows: ArrayLike<number>,
  centre = 0,
): Float64Array {
  const column = read(dataset, position);
  const values = new Float64Array(rows.length);
  for (let i = 0; i < values.length; i++) {
    const value = column[(rows[i] | 0) - 1];
    values[i] = (level === undefined ? value : Number(value === level)) - centre;
  }
  return values;
}

function addScaled(total: Float64Array, weight: number, values: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += weight * values[i];
}

function addProducts(total: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += a[i] * b[i];
}

/** 0 where there is no finite value, since the bits of NaN differ between processors. */
export function* evaluate(
  formula: Polynomial,
  rows: ArrayLike<number>,
  read: DataReader,
): Steps<Float64Array> {
  const { variables, centres, constant, linear, products, root } = formula;
  const total = new Float64Array(rows.length).fill(constant);
  const [earlier, factor]: [Float64Array[], Float64Array] = [
    [],
    new Float64Array(products ? rows.length : 0),
  ];
  for (const [j, variable] of variables.entries()) {
    const values = valuesOf(read, variable, rows, centres[j]);
    if (products) {
      earlier.push(values);
      factor.fill(linear[j]);
      products[j].forEach((weight, k) => weight !== 0 && addScaled(factor, weight, earlier[k]));
      addProducts(total, values, factor);
    } else addScaled(total, linear[j], values);
    yield;
  }
  for (let i = 0; i < total.length; i++) {
    const value = root ? Math.sqrt(total[i]) : total[i];
    total[i] = Number.isFinite(value) ? value : 0;
  }
  return total;
}

/** What the values before position `i` lead one to expect there. */
export function continued(values: Float64Array, i: number, order: number): number {
  if (i < order) return 0;
  const weights = RECURRENCES[order];
  let total = 0;
  for (let k = 0; k < order; k++) total += weights[k] * values[i - 1 - k];
  return Number.isFinite(total) ? total : 0;
}

/** The formula as JSON, a line feed, and the deflated exclusive or of values and guesses: all first bytes, all second bytes, … */
export function packDerived(formula: Formula, values: Float64Array, guesses: Float64Array): Uint8Array {
  const { length } = values;
  const [actual, guessed, planes] = [bytesOf(values), bytesOf(guesses), new Uint8Array(8 * length)];
  for (let byte = 0; byte < 8; byte++) {
    for (let i = 0; i < length; i++) planes[byte * length + i] = actual[8 * i + byte] ^ guessed[8 * i + byte];
  }
  return Buffer.concat([Buffer.from(`${JSON.stringify(formula)}\n`), deflateRawSync(planes, { level: 3 })]);
}

export function formulaOf(packed: Buffer): Formula {
  return formulaSchema.parse(JSON.parse(String(packed.subarray(0, packed.indexOf('\n')))));
}

/** `guesses` are those of a polynomial. A recurrence makes its own as it goes. */
export function* unpackDerived(
  packed: Buffer,
  guesses: Float64Array | number,
  maxBytes: number,
): Steps<Float64Array> {
  const planes = inflateRawSync(packed.subarray(packed.indexOf('\n') + 1), { maxOutputLength: maxBytes });
  const length = planes.length >> 3;
  const values = typeof guesses === 'number' ? new Float64Array(length) : guesses;
  const bytes = bytesOf(values);
  function restore(start: number, end: number): void {
    for (let i = start; i < end; i++) {
      if (typeof guesses === 'number') values[i] = continued(values, i, guesses);
      for (let byte = 0; byte < 8; byte++) bytes[8 * i + byte] ^= planes[byte * length + i];
    }
  }
  for (let start = 0; start < length; start += ROWS_PER_STEP) {
    yield;
    restore(start, Math.min(start + ROWS_PER_STEP, length));
  }
  yield;
  return values;
}
