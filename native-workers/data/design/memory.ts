// Refuses a fit that cannot succeed for lack of memory. The estimate is a lower bound, so what might fit is tried.
import { totalmem } from 'node:os';
import type { MethodInfo } from '../../../src-shared/catalogue.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { formatBytes } from '../../../src-shared/limits.ts';
import { counted, formatCount } from '../../../src-shared/wording.ts';
import type { Selected } from './selection.ts';

/** How many square matrices a method holds at once, of the order of a role's variables and of the rows. */
interface Squares {
  readonly variables: number;
  readonly rows?: number;
}

/** A covariance matrix, its factor or inverse, and one more: most methods need these for each role. */
const USUAL: Squares = { variables: 3 };
const NONE: Squares = { variables: 0 };
const SQUARES: Readonly<Record<string, Squares | undefined>> = {
  simpls: NONE,
  pcr: NONE,
  pca: NONE,
  spls: NONE,
  sgpls: NONE,
  // With more predictors than rows, these prescreen, keep a diagonal covariance, or refuse by themselves.
  ...Object.fromEntries(['sir', 'save', 'pir', 'pfc', 'opg', 'mave'].map((id) => [id, NONE])),
  nnopg: NONE,
  nnsdr: NONE,
};
/** The dataset, the method's input and a centred copy of it. */
const COPIES = 2;

export function memoryOfMachine(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

function widthOf({ role, columns }: Selected): number {
  const coded = role.text === 'indicators';
  return columns.reduce(
    (width, { levels }) => width + (coded && levels ? Math.max(levels.length - 1, 1) : 1),
    0,
  );
}

export function requireMemory(
  method: MethodInfo,
  selections: readonly Selected[],
  rows: number,
  available: number,
): void {
  const squares = SQUARES[method.id] ?? USUAL;
  const variables = selections.reduce((total, selected) => total + widthOf(selected), 0);
  // A method for arrays works mode by mode.
  const orders = selections.flatMap((selected) => selected.arrayShape ?? widthOf(selected));
  const forData = 8 * COPIES * rows * variables;
  const forVariables = 8 * squares.variables * orders.reduce((total, order) => total + order ** 2, 0);
  const forRows = 8 * (squares.rows ?? 0) * rows ** 2;
  const needed = forData + forVariables + forRows;
  if (needed <= available) return;

  const hasResponse = method.roles.some(({ outcome }) => outcome);
  const remedy =
    forData > available
      ? 'Use fewer rows or variables.'
      : forRows > forVariables
        ? 'Use fewer rows, or a method that works on covariances, such as linear discriminant analysis (lda).'
        : `Use fewer variables, or ${hasResponse ? 'partial least squares (simpls)' : 'principal components (pca)'}, which suits this many.`;
  throw new InputError(
    `${method.title} on ${counted(rows, 'row')} and ${formatCount(variables)} variables needs at least ${formatBytes(needed)} of memory, but this computer has ${formatBytes(available)}. ${remedy}`,
  );
}
