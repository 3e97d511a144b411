// How the predictors relate to several labels: the test of no relation, and the screening of very many predictors.
import type { OverallTest } from '../../definition/chance.ts';
import { asColumn, joinColumns, type Matrix, selectRows } from '../../linalg/matrix.ts';
import {
  classIndicators,
  mostCorrelated,
  relationTest,
  type Response,
  responseColumns,
  whitened,
} from '../../models/reduction/index.ts';
import type { Run } from '../../resample/run.ts';
import { guessingAccuracy } from '../../stats/classes.ts';
import type { Copies } from '../../stats/copies.ts';
import { heldOutAccuracyP } from '../../stats/held-out-tests.ts';
import { type Cell, observe } from './cells.ts';

/** Beyond this many cells, most hold too few rows, and only the main effects of the labels are looked for. */
const MAX_CELLS_AS_CLASSES = 11;

function responseOf({ cells, codes }: ReturnType<typeof observe>): Response {
  if (cells[0].length === 1 || cells.length <= MAX_CELLS_AS_CLASSES) {
    return { names: [], classes: cells.map(String), matrix: asColumn(Float64Array.from(codes)) };
  }
  const ofCells = cells[0].map((_, m) => {
    const own = observe(cells.map((cell) => [cell[m]]));
    return classIndicators(responseOf(own), 1);
  });
  return { names: [], classes: null, matrix: selectRows(joinColumns(...ofCells), codes) };
}

/** `heldOut` is the accuracy on these same rows, of the best of so many `candidates`. */
export function labelTest(
  X: Matrix,
  rows: readonly Cell[],
  copies: Copies | null,
  heldOut: { accuracy: number; candidates: number } | undefined,
  run: Run,
): OverallTest {
  const count = copies?.distinct.length ?? rows.length;
  const observed = observe(rows);
  const heldOutP =
    heldOut &&
    heldOutAccuracyP(heldOut.accuracy, guessingAccuracy(observed.counts), count, heldOut.candidates);
  return relationTest({ X, response: responseOf(observed), copies, heldOutP }, 'linear', run);
}

/** The `count` columns whose variance the labels explain best, in their own order. */
export function screenColumns(X: Matrix, rows: readonly Cell[], count: number): number[] {
  return mostCorrelated(X, whitened(responseColumns(responseOf(observe(rows)))), count).sort((a, b) => a - b);
}
