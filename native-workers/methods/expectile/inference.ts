// The errors of the plain expectile fit, and the test of no relation.
import { quotedList } from '../../../src-shared/wording.ts';
import type { OverallTest } from '../../definition/chance.ts';
import { mapEntries, rowDots, subtract } from '../../linalg/elementwise.ts';
import { factorDesign } from '../../linalg/least-squares.ts';
import { joinRows, rowNorms, sumOfSquares, withConstant } from '../../linalg/matrices.ts';
import {
  asColumn,
  asRow,
  entry,
  joinColumns,
  type Matrix,
  rowRange,
  selectColumns,
  selectRows,
  transpose,
} from '../../linalg/matrix.ts';
import { center } from '../../linalg/moments.ts';
import { crossProduct, multiply, outerProduct, vectorTimesMatrix } from '../../linalg/multiply.ts';
import { informationRoot } from '../../linalg/square.ts';
import { extentOf, gather, indexOfMin, meanOf, norm, range, sum } from '../../linalg/vector.ts';
import type { Run } from '../../resample/run.ts';
import { groupsOf } from '../../resample/sample.ts';
import { upperChiSquare } from '../../stats/distributions.ts';
import { expectileOf } from '../../stats/expectile.ts';
import { linearRelationTest } from '../../stats/overall-test.ts';
import { centeredPowers } from '../../stats/powers.ts';
import { leaveOutFactors, robustErrors, sandwichErrors } from '../../stats/standard-errors.ts';
import type { WaldTest } from '../../stats/wald-test.ts';
import type { AdditiveFit } from './core/additive.ts';
import { weightOf } from './core/newton.ts';
import { byLevel, type Rows } from './levels.ts';

/** A coefficient that in effect rests on fewer rows than this has too few residuals for a sandwich. */
const FEW_ROWS = 5;

/** Each matrix is (1 + p) × levels, the intercept first. */
export interface PlainErrors {
  /** Newey and Powell's sandwich errors; for a coefficient that rests on few rows, `seRobust`. */
  readonly se: Matrix;
  readonly seRobust: Matrix;
  readonly df: number;
  /** For each coefficient, whether it rests on few rows. */
  readonly isThin: readonly boolean[];
  /** For each level, (1 + p) × n. */
  readonly influences: readonly Matrix[];
}

/** w(r) r for each residual: its mean is 0 at the expectile. */
const scoresOf = (residuals: Float64Array, tau: number): Float64Array =>
  residuals.map((residual) => weightOf(residual, tau) * residual);

function lessExpectile(values: Float64Array, tau: number): Float64Array {
  const level = expectileOf(values, tau);
  return values.map((value) => value - level);
}

/** w(r) r / mean w: when all errors share one distribution, a level's slopes vary as those of least squares on these. */
function workingErrors(residuals: Float64Array, tau: number): Float64Array {
  const meanWeight = meanOf(residuals.map((residual) => weightOf(residual, tau)));
  return scoresOf(residuals, tau).map((score) => score / meanWeight);
}

export function plainErrors(
  { x }: Rows,
  taus: readonly number[],
  fits: readonly AdditiveFit[],
  run: Run,
): PlainErrors {
  const n = x.rows;
  const groups = groupsOf(run, n);
  const df = Math.max(n - 1 - x.cols - Math.max(...fits.map(({ edf }) => sum(edf))), 1);
  // Least squares gives each coefficient as Σ c_i y_i, and (Σ c²)² / Σ c⁴ counts the rows that carry it.
  const { Q, F } = factorDesign(withConstant(x));
  const squares = mapEntries(outerProduct(F, Q), (c) => c * c);
  const precisions = rowDots(F, F);
  const isThin = Array.from(
    rowDots(squares, squares),
    (fourths, j) => precisions[j] ** 2 / fourths < FEW_ROWS,
  );

  const influences = fits.map((fit) => fit.influence());
  const classical = fits.map((fit, k) => {
    const variance = norm(workingErrors(fit.residuals, taus[k])) ** 2 / df;
    return precisions.map((precision) => Math.sqrt(precision * variance));
  });
  const hc3 = fits.map(
    (fit, k) =>
      sandwichErrors(transpose(influences[k]), asColumn(leaveOutFactors(fit.leverages())), groups).data,
  );
  const robust = robustErrors(byLevel(classical), byLevel(hc3), df, groups);
  const se = influences.map((influence, k) =>
    rowNorms(influence).map((sandwich, j) => (isThin[j] ? entry(robust.seRobust, j, k) : sandwich)),
  );
  return { se: byLevel(se), seRobust: robust.seRobust, df: robust.df, isThin, influences };
}

export const withoutIntercept = (A: Matrix): Matrix => rowRange(A, 1, A.rows);

/**
 * Wald's test that all levels share their slopes. The sandwich covariance alone rejects far too often in small
 * samples, so the statistic is the smaller of its own and the score statistic for errors with one distribution.
 * A slope that rests on few rows is left out: those rows say nothing of the spread.
 */
export function slopeTest(
  { x }: Rows,
  fits: readonly AdditiveFit[],
  taus: readonly number[],
  { influences, isThin, df }: PlainErrors,
): WaldTest | undefined {
  const tested = range(0, isThin.length - 1).filter((j) => !isThin[1 + j]);
  if (fits.length < 2 || tested.length === 0) return undefined;
  const ofTested = (A: Matrix): Matrix => selectRows(withoutIntercept(A), tested);
  const fromFirst = (parts: readonly Matrix[]): Matrix =>
    joinRows(...parts.slice(1).map((part) => subtract(part, parts[0])));
  const gaps = fromFirst(fits.map(({ beta }) => asRow(gather(beta, tested))));
  const root = informationRoot(outerProduct(fromFirst(influences.map(ofTested))));
  if (root.cols === 0) return undefined;

  // Under the hypothesis, every level's residuals are those of the middle one, less their own expectile.
  const { residuals } = fits[indexOfMin(taus.map((tau) => Math.abs(tau - 0.5)))];
  const errors = fromFirst(taus.map((tau) => asRow(workingErrors(lessExpectile(residuals, tau), tau))));
  const whitened = crossProduct(informationRoot(outerProduct(errors)), errors);
  const common =
    df * sumOfSquares(multiply(whitened, factorDesign(center(selectColumns(x, tested)).centered).Q));
  const statistic = Math.min(norm(vectorTimesMatrix(gaps.data, root)) ** 2, common);
  return { statistic, df: root.cols, pValue: upperChiSquare(statistic, root.cols) };
}

export function warnOfThinSlopes(names: readonly string[], { isThin }: PlainErrors, run: Run): void {
  const thin = names.filter((_, j) => isThin[1 + j]);
  if (thin.length === 0) return;
  run.warn(
    `In effect fewer than ${FEW_ROWS} rows determine the coefficient of ${quotedList(thin)}, as when a level is rare or a value is extreme. Its error is at least what equal variances would give, and may still be too small. Merge rare levels, and check extreme rows.`,
  );
}

/**
 * With no relation, the scores of the constant fit at the outermost levels are uncorrelated with the predictors, so
 * this sees a change of spread as well as of centre. Smooth predictors enter as cubics. At τ = 0.5 it is the F test.
 */
export function expectileRelationTest({ x, y, z }: Rows, taus: readonly number[], run: Run): OverallTest {
  const outermost = [...new Set(extentOf(taus))];
  const scores = outermost.map((tau) => scoresOf(lessExpectile(y, tau), tau));
  const { centered } = center(x);
  const design = z.cols > 0 ? joinColumns(centered, centeredPowers(z, 3)) : centered;
  const overall = linearRelationTest(design, center(byLevel(scores)).centered, run);
  return taus.every((tau) => tau === 0.5)
    ? overall
    : { ...overall, test: `${overall.test}, applied to the expectile scores` };
}
