// Refuses a fit that cannot succeed for lack of memory. The estimate is a lower bound, so what might fit is tried.
import { totalmem } from 'node:os';
import type { MethodInfo } from '../../../src-shared/catalogue.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { formatBytes } from '../../../src-shared/limits.ts';
import { counted, formatCount } from '../../../src-shared/wording.ts';
import { sum } from '../../linalg/vector.ts';
import type { Selected } from './selection.ts';

/** The dataset and the method's input. */
const COPIES = 2;
/** A covariance matrix, its factor or inverse, and one more: most methods hold these for each role. */
const SQUARES = 3;

/** Chromium's allocator, which Electron has too, gives one process no more than this. */
const ELECTRON_LIMIT = 16 * 2 ** 30;

export function memoryOfMachine(): number {
  return Math.min(
    totalmem(),
    process.constrainedMemory() || Infinity,
    process.versions.electron ? ELECTRON_LIMIT : Infinity,
  );
}

function widthOf({ role, columns, own, terms }: Selected): number {
  if (role.text !== 'indicators') return own + terms.length;
  const widths = columns.map(({ levels }) => (levels ? Math.max(levels.length - 1, 1) : 1));
  const ofTerms = terms.map((factors) => factors.reduce((width, { column }) => width * widths[column], 1));
  return sum(widths.slice(0, own)) + sum(ofTerms);
}

/** How many columns screening keeps from the method; it may be more. */
function screenedAtLeast({ steps = [], columns }: Selected): number {
  const dropped = steps.map((step) => {
    if (step.step !== 'screen') return 0;
    const listed = new Set(step.columns);
    return columns.filter(({ name }) => listed.has(name)).length - step.keep;
  });
  return Math.max(0, ...dropped);
}

/** The text column whose levels make up most of the variables, if there is one. */
function crowdingColumn(selections: readonly Selected[], variables: number): string | undefined {
  const crowding = selections
    .flatMap(({ role, columns }) => (role.text === 'indicators' ? columns : []))
    .find(({ levels }) => levels && levels.length > variables / 2);
  return (
    crowding &&
    `The column "${crowding.name}" has ${counted(crowding.levels?.length ?? 0, 'level')}, and each becomes a variable. Remove it, or merge its levels.`
  );
}

/** A method that takes the same data, and forms no matrix of all pairs of variables. */
function leanerMethod({ roles }: MethodInfo, selections: readonly Selected[]): string | undefined {
  const response = selections.find(({ role }) => role.outcome)?.columns ?? [];
  if (selections.some(({ arrayShape }) => arrayShape)) return undefined;
  if (!roles.some(({ outcome }) => outcome) || response.length === 0) return 'principal components (pca)';
  if (!response.some(({ levels }) => levels)) return 'partial least squares (simpls)';
  return response.length === 1 ? 'PLS discriminant analysis (pls-da)' : undefined;
}

export function requireMemory(
  method: MethodInfo,
  selections: readonly Selected[],
  rows: number,
  available: number,
): void {
  const variables = selections.reduce((total, selected) => total + widthOf(selected), 0);
  // A method for arrays works mode by mode.
  const orders = selections
    .filter(({ role }) => !method.needs?.wide?.includes(role.key))
    .flatMap((selected) => selected.arrayShape ?? widthOf(selected) - screenedAtLeast(selected));
  const forData = 8 * COPIES * rows * variables;
  const forVariables = 8 * SQUARES * orders.reduce((total, order) => total + order ** 2, 0);
  const needed = forData + forVariables;
  if (needed <= available) return;

  const leaner = leanerMethod(method, selections);
  const remedy =
    crowdingColumn(selections, variables) ??
    (forData > available
      ? 'Use fewer rows or variables.'
      : `Use fewer variables${leaner ? `, or ${leaner}, which suits this many` : ''}.`);
  throw new InputError(
    `${method.title} on ${counted(rows, 'row')} and ${formatCount(variables)} variables needs at least ${formatBytes(needed)} of memory, but this computer has ${formatBytes(available)}. ${remedy}`,
  );
}
