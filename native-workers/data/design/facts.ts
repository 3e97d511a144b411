// What the user is told about the rows and the recipe: beside the result, and in its methods paragraph.
import { cellText } from '../../../src-shared/dataset.ts';
import { formatPercent } from '../../../src-shared/format.ts';
import { describeStep, learns } from '../../../src-shared/preparation.ts';
import type { Result } from '../../../src-shared/result.ts';
import { counted, formatCount, listed, quotedList, sentences } from '../../../src-shared/wording.ts';
import { sum } from '../../linalg/vector.ts';
import { remarksOn } from '../inspect.ts';
import { columnsWritten } from '../prepare/lineage.ts';
import { parseCode } from '../table/numbers.ts';
import type { Filled } from './learning.ts';
import type { SettledRows, Study } from './rows.ts';
import { isPredictor, type Selected } from './selection.ts';
import { TIMES } from './terms.ts';

/** A methods paragraph names this many excluded rows. */
const MAX_NAMED = 30;

export interface Facts {
  /** For the result. Those that are also among the `notes` call for no caution. */
  readonly warnings: string[];
  readonly notes: string[];
  /** Sentences for the methods paragraph. */
  readonly story: string[];
  /** Where most rows were lost to missing cells: that, and the remedy. */
  readonly loss?: string;
}

const were = (count: number): string => (count === 1 ? 'was' : 'were');

export function noticesOf(selections: readonly Selected[]): string[] {
  const notices = selections.flatMap(({ dataset, columns }) =>
    [...dataset.notices, ...remarksOn(columns, dataset)].map((notice) => `${dataset.name}: ${notice}`),
  );
  return [...new Set(notices)];
}

/** A result must say what was done to the data, wherever it is printed. */
function recipesOf(selections: readonly Selected[], inProse = false): string[] {
  const recipes = selections.flatMap(({ dataset: { name, prepared } }) => {
    const steps = prepared?.preparation.recipe?.map(describeStep) ?? [];
    if (steps.length === 0) return [];
    if (!inProse) return `The recipe of ${name} was applied. ${steps.join('. ')}.`;
    const within = steps.map((step) =>
      /^(Savitzky|Pareto)/.test(step) ? step : step[0].toLowerCase() + step.slice(1),
    );
    return `The recipe of ${name} had ${steps.length > 1 ? 'these steps' : 'one step'}: ${within.join('; ')}.`;
  });
  return [...new Set(recipes)];
}

/** A released step without `columns` takes every column of numbers, which is seldom meant of a response. */
function sweptResponses(selections: readonly Selected[]): string[] {
  return selections.flatMap(({ role, dataset, columns, steps = [] }) => {
    const recipe = dataset.prepared?.preparation.recipe?.filter(({ step }) => step !== 'impute') ?? [];
    const isShared = selections.some(
      (other) =>
        isPredictor(other.role) && other.dataset.prepared?.preparation === dataset.prepared?.preparation,
    );
    if (!role.outcome || !isShared) return [];
    return recipe.flatMap((step, k) => {
      if ((step.step !== 'log' && step.step !== 'sqrt' && step.step !== 'standardize') || step.columns) {
        return [];
      }
      const written = new Set(columnsWritten(steps[k]));
      const names = columns.map(({ name }) => name).filter((name) => written.has(name));
      return names.length > 0
        ? `The step "${step.step}" lists no columns, so it also took the response ${quotedList(names, 4)}. List its columns to leave the response as it is.`
        : [];
    });
  });
}

/** A step between two wavelengths that is this many times the one beside it is a gap. */
const GAP = 1.8;

/** The Savitzky-Golay filter takes its columns to be equally spaced. */
function gapsInSpectra(selections: readonly Selected[]): string[] {
  const warnings = selections.flatMap(({ steps = [], dataset }) =>
    steps.flatMap((step) => {
      const names = step.step === 'savitzky-golay' ? columnsWritten(step) : [];
      const widths = names
        .slice(1)
        .map((name, j) => Math.abs(parseCode(name, ',') - parseCode(names[j], ',')));
      const at = widths.findIndex((width, j) => width > GAP * widths[j - 1] || width > GAP * widths[j + 1]);
      return at < 0
        ? []
        : `The Savitzky-Golay filter in ${dataset.name} runs across the gap between ${names[at]} and ${names[at + 1]} as if the columns were equally spaced. Give each stretch of the spectrum a step of its own.`;
    }),
  );
  return [...new Set(warnings)];
}

function joinOf(selections: readonly Selected[], { total }: SettledRows): string | undefined {
  const { joined } = selections[0].dataset;
  if (!joined) return undefined;
  const keys = [...new Set(selections.map(({ dataset }) => dataset.joined?.key ?? joined.key))];
  return `The rows of the datasets were matched by ${quotedList(keys)}, which gave ${counted(total - joined.unmatched.length, 'row')}.`;
}

function exclusionOf({ excluded, label }: SettledRows): string | undefined {
  if (excluded.length === 0) return undefined;
  const names = excluded.map((row) => (label ? `${label.labels[row]} (row ${row + 1})` : `row ${row + 1}`));
  return `${counted(excluded.length, 'row')} ${were(excluded.length)} excluded: ${listed(names, MAX_NAMED)}.`;
}

function testSetOf({ testRows, groups }: SettledRows, { rows, seed }: Study): string | undefined {
  if (!rows?.test || !testRows) return undefined;
  const { test } = rows;
  const which =
    'column' in test
      ? `those with ${test.column} = ${test.value}`
      : `a random ${formatPercent(test.share).replace('.0%', '%')} of the ${groups ? 'groups' : 'rows'}, drawn with seed ${seed}`;
  return `A test set of ${counted(testRows.length, 'row')} (${which}) took no part in the preparation, the tuning or the fit.`;
}

function groupFacts({ groups, rows, testRows = [] }: SettledRows): { note?: string; warning?: string } {
  if (!groups) return {};
  const fitted = new Set(rows.map((row) => groups.values[row]));
  const divided = [...new Set(testRows.map((row) => groups.values[row]))].filter((group) =>
    fitted.has(group),
  );
  const names = quotedList(divided.map((group) => cellText(groups, group) ?? ''));
  return {
    note: `The fitted rows lie in ${counted(fitted.size, 'group')} by "${groups.name}". Every fold, validation split, bootstrap resample and permutation moved whole groups.`,
    warning:
      divided.length > 0
        ? `The ${divided.length === 1 ? 'group' : 'groups'} ${names} of "${groups.name}" ${divided.length === 1 ? 'has' : 'have'} both fitted rows and test rows, so the test error may be too low. Put each group on one side.`
        : undefined,
  };
}

function termsOf(selections: readonly Selected[]): string | undefined {
  const names = selections.flatMap(({ terms, columns }) =>
    terms.map((factors) =>
      factors.map(({ column }) => columns[column].label ?? columns[column].name).join(TIMES),
    ),
  );
  if (names.length === 0) return undefined;
  return `The ${names.length === 1 ? 'product' : 'products'} ${listed(names, Infinity)} ${were(names.length)} added to the predictors.`;
}

const present = (...texts: (string | false | undefined)[]): string[] =>
  texts.filter((text) => typeof text === 'string');

export function factsOf(
  selections: readonly Selected[],
  settled: SettledRows,
  study: Study,
  filled: readonly Filled[] = [],
): Facts {
  const { total, filtered, leftOut, excluded, incomplete, rows, unmatched } = settled;
  const passed = total - excluded.length - unmatched - filtered;
  const join = joinOf(selections, settled);
  const recipes = recipesOf(selections);
  const filtering =
    filtered > 0 && `Filters left out ${formatCount(filtered)} of ${formatCount(passed + filtered)} rows.`;
  const missing =
    leftOut > 0 &&
    `${formatCount(leftOut)} of ${formatCount(passed)} rows ${were(leftOut)} left out for missing values in ${quotedList(incomplete)}.`;
  const blamed = new Set(incomplete);
  const fillable = selections.some(
    ({ role, columns }) =>
      isPredictor(role) && columns.some(({ name, levels }) => !levels && blamed.has(name)),
  );
  const loss =
    2 * leftOut > passed
      ? sentences(
          `Missing cells cost most of the rows: only ${formatCount(passed - leftOut)} of ${formatCount(passed)} are complete.`,
          fillable
            ? 'Fill the predictors’ gaps by imputation (the recipe step "impute"), or remove the columns with the most gaps.'
            : 'Imputation fills only numeric predictors, so remove the columns with the most gaps.',
        )
      : undefined;
  const cells = sum(filled.map((column) => column.cells));
  const filling =
    cells > 0 && `${counted(cells, 'missing cell')} of the fitted rows ${were(cells)} filled by imputation.`;
  const mostlyFilled = filled.filter((column) => 2 * column.cells > rows.length).map(({ name }) => name);
  const groups = groupFacts(settled);
  const learning = selections.some(({ steps }) => steps?.some(learns));
  const [exclusion, testSet] = [exclusionOf(settled), testSetOf(settled, study)];
  return {
    loss,
    warnings: present(
      ...noticesOf(selections),
      ...recipes,
      ...gapsInSpectra(selections),
      filtering,
      missing,
      loss,
      mostlyFilled.length > 0 &&
        `More than half of the values of ${quotedList(mostlyFilled)} were filled by imputation. Consider removing ${mostlyFilled.length === 1 ? 'that column' : 'those columns'}.`,
      filling && `${filling} The fit and any tests treat filled cells as measured.`,
      groups.warning,
    ),
    notes: present(
      join,
      exclusion,
      ...recipes,
      ...sweptResponses(selections),
      filtering,
      missing,
      testSet,
      groups.note,
    ),
    story: present(
      join,
      exclusion,
      ...recipesOf(selections, true),
      learning && 'Steps that learn from the data learnt from the fitted rows alone.',
      filtering,
      missing,
      filling,
      termsOf(selections),
      testSet,
      groups.note,
    ),
  };
}

/** For a result's `data`. */
export function rowCounts(
  { rows, leftOut, excluded, label }: SettledRows,
  filled: readonly Filled[],
): Omit<Result['data'], 'variables'> {
  return {
    rowsUsed: rows.length,
    rowsLeftOut: leftOut,
    rowsExcluded: excluded.length,
    cellsImputed: sum(filled.map(({ cells }) => cells)),
    ...(label && { rowLabels: rows.map((row) => label.labels[row]) }),
  };
}
