// Likelihood-ratio tests of the separable covariance and of the structured mean, corrected for small samples.
import { logDetCholesky, tryCholesky } from '../../linalg/cholesky.ts';
import { storedRows } from '../../linalg/implicit-rows.ts';
import { hasIndependentColumns } from '../../linalg/matrices.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { covariance } from '../../linalg/moments.ts';
import { unlessSingular } from '../../linalg/unless-singular.ts';
import { range, sum } from '../../linalg/vector.ts';
import { type ArraySample, criteriaAt, leastSquaresByCell } from '../../models/tensor-envelope/index.ts';
import type { Random } from '../../resample/random.ts';
import type { Run } from '../../resample/run.ts';
import { type Criteria, criteriaOf, NORMAL_CONSTANT } from '../../stats/criteria.ts';
import { digamma, upperChiSquare } from '../../stats/distributions.ts';
import { separableParameters } from '../../stats/separable.ts';
import { transposedPredictors } from './sample.ts';
import { meanModel } from './selection.ts';

export interface FitTest {
  /** Twice the difference of the log-likelihoods, uncorrected. */
  readonly statistic: number;
  readonly corrected: number;
  readonly df: number;
  readonly pValue: number;
}

export type FitTests = Readonly<Record<'covariance' | 'coefficients' | 'joint', FitTest | null>>;

export interface ModelRow extends Criteria {
  readonly model: string;
}

function testOf(statistic: number, corrected: number, df: number): FitTest {
  return { statistic, corrected, df, pValue: upperChiSquare(corrected, df) };
}

function ratioTest(
  small: Criteria | null,
  large: Criteria | null,
  correction: (df: number) => number,
): FitTest | null {
  if (!small || !large || large.paramCount <= small.paramCount) return null;
  const statistic = Math.max(2 * (large.logLik - small.logLik), 0);
  const df = large.paramCount - small.paramCount;
  return testOf(statistic, statistic * correction(df), df);
}

/** Null when the model cannot be fitted. */
function separableFit(sample: ArraySample, random: Random): Criteria | null {
  return unlessSingular(() => {
    const model = meanModel(sample);
    const { logLik, converged } = model.fitFull({ random });
    return converged ? criteriaAt(model, logLik, model.slopeCount(sample.shape)) : null;
  });
}

function unstructuredFit(sample: ArraySample): Criteria | null {
  const { rows: n, cols: R } = sample.Y;
  const residuals = storedRows(leastSquaresByCell(sample).residuals);
  const root = hasIndependentColumns(residuals) && tryCholesky(covariance(residuals));
  if (!root) return null;
  const parameters = R + sample.X.cols * R + (R * (R + 1)) / 2;
  return criteriaOf((-n / 2) * (R * NORMAL_CONSTANT + logDetCholesky(root)), parameters, n);
}

/** With more than one cell of x for every five rows, the correction of the test of the mean falls short. */
export const rejectsTooOften = ({ rows, cols }: Matrix): boolean => 5 * cols > rows;

/** `own` is the fit of `sample` with no envelope. */
export function testFit(
  sample: ArraySample,
  own: Criteria,
  { random, warn }: Run,
): { fitTests: FitTests; models: ModelRow[] } {
  const { structure, X, Y, shape } = sample;
  const [n, p, R] = [X.rows, X.cols, Y.cols];
  const nu = n - p - 1;
  const freeExists = nu > 0 && hasIndependentColumns(X);
  const structured = structure === 'free' ? null : own;
  const free = !structured ? own : freeExists ? separableFit({ ...sample, structure: 'free' }, random) : null;
  const unstructured = freeExists && nu >= R ? unstructuredFit(sample) : null;
  const transposed =
    structure === 'bilinear' && X.cols > 1
      ? separableFit({ ...sample, ...transposedPredictors(X, sample.xShape) }, random)
      : null;

  // The covariance statistic's mean under the null, from the Wishart distribution of the residuals.
  const expected = (): number =>
    -n *
    (separableParameters(shape) / nu + sum(range(0, R).map((j) => digamma((nu - j) / 2) - Math.log(nu / 2))));
  const ofCovariance = ratioTest(free, unstructured, (df) => df / expected());
  const coefficients = ratioTest(structured, free, () => (n - 1 - p / 2) / n);
  const both = (key: keyof FitTest): number => (ofCovariance?.[key] ?? 0) + (coefficients?.[key] ?? 0);
  const joint = ofCovariance && coefficients && testOf(both('statistic'), both('corrected'), both('df'));

  if (coefficients && coefficients.pValue < 0.1 && rejectsTooOften(X)) {
    warn(
      `With ${p} cells of x and ${n} rows, the test of the mean's structure rejects a true model too often, even corrected. Compare the BIC instead.`,
    );
  }

  const fits = {
    [`${structure === 'bilinear' ? 'Bilinear' : 'Concomitant'} mean, separable`]: structured,
    'Bilinear mean, x transposed': transposed,
    'Free mean, separable': free,
    'Free mean, unstructured': unstructured,
  };
  return {
    fitTests: { covariance: ofCovariance, coefficients, joint },
    models: Object.entries(fits).flatMap(([model, criteria]) => (criteria ? [{ model, ...criteria }] : [])),
  };
}
