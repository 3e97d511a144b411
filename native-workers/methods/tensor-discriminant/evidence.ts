// Whether the arrays say anything about the class, and the table of the dimensions that were tried.
import type { OverallTest } from '../../definition/chance.ts';
import { factorDesign, leastSquares } from '../../linalg/least-squares.ts';
import { asColumn } from '../../linalg/matrix.ts';
import { center } from '../../linalg/moments.ts';
import { range, sum } from '../../linalg/vector.ts';
import { relationTest } from '../../models/reduction/index.ts';
import type { Run } from '../../resample/run.ts';
import { candidateTable, type CandidateTable } from '../../stats/candidate-table.ts';
import { classCounts, guessingAccuracy } from '../../stats/classes.ts';
import type { Copies } from '../../stats/copies.ts';
import { heldOutAccuracyP } from '../../stats/held-out-tests.ts';
import type { Chosen } from './selection.ts';
import type { Labelled } from './training.ts';

/** `errors` are the held-out errors of every candidate that was tried, if any was. */
export function classTest(
  { X, Z, shape, codes, classes }: Labelled,
  errors: readonly number[],
  copies: Copies | null,
  run: Run,
): OverallTest {
  const response = {
    names: [],
    classes: range(0, classes).map(String),
    matrix: asColumn(Float64Array.from(codes)),
  };
  if (Z.cols > 0) {
    // The covariates alone can make the held-out error small, so that is no evidence about the arrays.
    const { residuals } = leastSquares(factorDesign(center(Z).centered), center(X).centered);
    const overall = relationTest({ X: residuals, shape, response, copies }, 'linear', run);
    return { ...overall, test: `${overall.test} in the arrays, net of the covariates` };
  }
  const accuracy = 1 - errors.reduce((least, error) => Math.min(least, error), 1);
  const rows = copies?.distinct.length ?? codes.length;
  const heldOutP =
    errors.length > 0
      ? heldOutAccuracyP(accuracy, guessingAccuracy(classCounts(codes, classes)), rows, errors.length)
      : undefined;
  return relationTest({ X, shape, response, copies, heldOutP }, 'linear', run);
}

/** The 1D BIC treats each mode alone, so its rows change one mode at a time, and their criterion is the sum over the modes. */
export function dimensionTable({ u, selection, sequentialBic }: Chosen): CandidateTable | undefined {
  const others = sequentialBic?.flatMap((list, m) =>
    range(1, list.length + 1).flatMap((d) => (d === u[m] ? [] : [u.with(m, d)])),
  );
  const tried = selection?.map((candidate) => candidate.u) ?? (others && [u, ...others]);
  if (!tried) return undefined;
  const figure = (key: 'error' | 'se' | 'logLik' | 'aic' | 'bic') =>
    selection?.[0][key] === undefined ? undefined : selection.map((candidate) => candidate[key] ?? null);
  const lists = {
    ...Object.fromEntries(u.map((_, m) => [`u${m + 1}`, tried.map((dimensions) => dimensions[m])])),
    error: figure('error'),
    se: figure('se'),
    logLik: figure('logLik'),
    aic: figure('aic'),
    bic: sequentialBic
      ? tried.map((dimensions) => sum(dimensions.map((d, m) => sequentialBic[m][d - 1])))
      : figure('bic'),
  };
  return candidateTable(lists, lists.error ? 'error' : 'bic', tried.map(String).indexOf(String(u)));
}
