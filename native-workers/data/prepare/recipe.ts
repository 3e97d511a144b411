// Runs a recipe's steps in turn. Standardising is only marked here, because each fit learns it from its own rows.
import type { Column, Dataset } from '../../../src-shared/dataset.ts';
import { InputError, unknownName } from '../../../src-shared/errors.ts';
import { type Filter, type Step, STEP_NAMES, type Transform } from '../../../src-shared/preparation.ts';
import { range } from '../../linalg/vector.ts';
import { columnsNamed, numberColumns, requireUsable } from '../column-lookup.ts';
import { numericColumn } from '../columns.ts';
import { parseCode } from '../table/numbers.ts';
import { savitzkyGolay, standardNormalVariate } from './spectra.ts';

const HOLDS: Readonly<Record<Filter['is'], (order: number) => boolean>> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};
const ISO_DATE = /^\d{4}-\d\d-\d\d/;

/** Gives the sign of a stored value less the filter's. */
function comparison(
  column: Column,
  { is, value }: Filter,
  dataset: Dataset,
  lenient: boolean,
): (stored: number) => number {
  const { levels } = column;
  const subject = `"${column.name}" in ${dataset.name}`;
  if (!levels) {
    const bound = parseCode(value, dataset.settings.decimal);
    if (Number.isNaN(bound)) {
      throw new InputError(`${subject} holds numbers, so the filter needs a number, not "${value}".`);
    }
    return (stored) => stored - bound;
  }
  const wanted = value.normalize();
  if (is === '=' || is === '!=') {
    if (!lenient && !levels.includes(wanted)) {
      throw unknownName(`${subject} is never "${value}"`, value, levels);
    }
    return (code) => Number(levels[code] !== wanted);
  }
  if (![wanted, ...levels].every((text) => ISO_DATE.test(text))) {
    throw new InputError(
      `${subject} holds text, so filter it with = or !=. Dates can be compared when written like 2024-01-31.`,
    );
  }
  return (code) => {
    const date = levels[code].slice(0, wanted.length);
    return Number(date > wanted) - Number(date < wanted);
  };
}

function requireWindow(
  { window, degree, derivative }: Transform & { step: 'savitzky-golay' },
  count: number,
): void {
  if (window % 2 === 0 || window > count || degree >= window || derivative > degree) {
    throw new InputError(
      `The Savitzky-Golay window must be odd, above the degree and at most ${count}, the number of columns, and the derivative at most the degree. Change them.`,
    );
  }
}

function transformed(step: Transform, columns: readonly Column[]): readonly Float64Array[] {
  const values = columns.map((column) => column.values);
  // An infinity marks what has no result, since NaN would pass for missing.
  if (step.step === 'log') {
    return values.map((column) => column.map((value) => (value <= 0 ? Infinity : Math.log(value))));
  }
  if (step.step === 'sqrt') {
    return values.map((column) => column.map((value) => (value < 0 ? Infinity : Math.sqrt(value))));
  }
  if (step.step === 'savitzky-golay') {
    requireWindow(step, values.length);
    return savitzkyGolay(values, step);
  }
  if (values.length < 2) {
    throw new InputError('The standard normal variate needs a spectrum. Give it several columns.');
  }
  return standardNormalVariate(values);
}

/** Each takes the place of the column of its name. */
function withColumns(dataset: Dataset, changed: readonly Column[]): Dataset {
  const byName = new Map(changed.map((column) => [column.name, column]));
  return { ...dataset, columns: dataset.columns.map((column) => byName.get(column.name) ?? column) };
}

function applyTransform(dataset: Dataset, step: Transform, kept?: readonly number[]): Dataset {
  const chosen = numberColumns(dataset, step.columns, 'be transformed');
  const late = chosen.find(({ standardize }) => standardize);
  if (late) {
    throw new InputError(`"${late.name}" is standardised by an earlier step. Make that its last step.`);
  }
  if (step.step === 'standardize') {
    const marked = chosen.map((column) => ({ ...column, standardize: true }));
    return withColumns(dataset, marked);
  }

  const isKept = kept && new Set(kept);
  const results = transformed(step, chosen);
  const changed = chosen.map((column, k): Column => {
    const values = results[k];
    for (let i = values.indexOf(Infinity); i >= 0; i = values.indexOf(Infinity, i + 1)) {
      values[i] = NaN;
      if (isKept?.has(i) === false) continue;
      const fault = step.step === 'snv' ? 'the spectrum is flat' : `"${column.name}" is ${column.values[i]}`;
      throw new InputError(
        `In row ${i + 1} of ${dataset.name} ${fault}, which has no ${STEP_NAMES[step.step].toLowerCase()}. Filter such rows out in an earlier step, or declare the value missing.`,
      );
    }
    const label =
      step.step === 'log' || step.step === 'sqrt'
        ? `${step.step}(${column.label ?? column.name})`
        : column.label;
    return { ...numericColumn(column.name, values), note: column.note, label };
  });
  return withColumns(dataset, changed);
}

/**
 * `kept` lists the rows that pass the filters; one whose value is missing does not.
 * With `lenient`, for new data, a filter may name a level that does not occur.
 */
export function applyRecipe(
  source: Dataset,
  recipe: readonly Step[],
  { lenient = false, kept }: { lenient?: boolean; kept?: readonly number[] } = {},
): { dataset: Dataset; kept?: readonly number[] } {
  let dataset = source;
  for (const step of recipe) {
    if (step.step !== 'filter') {
      dataset = applyTransform(dataset, step, kept);
      continue;
    }
    const [column] = columnsNamed(dataset, [step.column]);
    requireUsable(column, dataset);
    if (column.standardize) {
      throw new InputError(`"${column.name}" is standardised before it is filtered. Put the filter first.`);
    }
    const orderOf = comparison(column, step, dataset, lenient);
    const { values } = column;
    kept = (kept ?? range(0, dataset.rows)).filter(
      (i) => !Number.isNaN(values[i]) && HOLDS[step.is](orderOf(values[i])),
    );
    if (kept.length === 0) {
      throw new InputError(
        `No row of ${dataset.name} is left after the filter ${step.column} ${step.is} ${step.value}. Change the filter.`,
      );
    }
  }
  return { dataset, kept };
}
