// The regression x = μ + A f + e of a flattened matrix, with an unstructured or isotropic covariance. One pass reads the data.
import { InputError } from '../../../../src-shared/errors.ts';
import { counted, formatCount } from '../../../../src-shared/wording.ts';
import { requireIndependent } from '../../../definition/checks.ts';
import { choiceOption, type OptionValues } from '../../../definition/options.ts';
import { covarianceOfRows } from '../../../linalg/centred-rows.ts';
import { cholesky, inverse, inverseFactor, logDet } from '../../../linalg/cholesky.ts';
import { add, scale, subtract } from '../../../linalg/elementwise.ts';
import { about, combinationsOf } from '../../../linalg/implicit-rows.ts';
import { scaleBothSides, sumOfSquares } from '../../../linalg/matrices.ts';
import { diagonal, identity, type Matrix, transpose } from '../../../linalg/matrix.ts';
import { covariance, squaresAbout } from '../../../linalg/moments.ts';
import { crossProduct, multiply, outerProduct } from '../../../linalg/multiply.ts';
import { logPseudoDeterminant } from '../../../linalg/qr.ts';
import { sum } from '../../../linalg/vector.ts';
import type { Run } from '../../../resample/run.ts';
import { NORMAL_CONSTANT } from '../../../stats/criteria.ts';
import { pseudoWhitener, RANK_TOLERANCE } from '../../../stats/whitening.ts';
import { centeredFunctions, type FunctionOptions, type Functions } from '../frame/functions.ts';
import type { ArrayProblem } from '../frame/problem.ts';

export const MANY_CELLS = 4000;

export const covarianceOption = choiceOption({
  label: 'Covariance of the cells',
  symbol: 'Δ',
  help: 'An unstructured covariance needs more rows than cells. Automatic takes it when it can, and else the isotropic one, a multiple of the identity.',
  choices: { auto: 'Automatic', unstructured: 'Unstructured', isotropic: 'Isotropic' },
  default: 'auto',
  advanced: true,
});

type RegressionOptions = FunctionOptions & OptionValues<{ covariance: typeof covarianceOption }>;

/** What the likelihood needs of the least-squares residuals. W is p × rank, with W Wᵀ = Δ_res⁺. */
export type Noise =
  | { readonly kind: 'unstructured'; readonly W: Matrix; readonly logDet: number }
  | { readonly kind: 'isotropic'; readonly totalVariance: number };

export interface MatrixRegression {
  readonly n: number;
  /** The lengths of the modes of x and of F. */
  readonly p: readonly number[];
  readonly q: readonly number[];
  readonly functions: Functions;
  /** p × q: Â, by least squares. */
  readonly ols: Matrix;
  /** q × q, with root · rootᵀ = S_f, and its inverse. */
  readonly root: Matrix;
  readonly inverseRoot: Matrix;
  readonly noise: Noise;
}

function exactFunction({ response }: ArrayProblem): InputError {
  return new InputError(
    `Every cell is an exact function of "${response.names[0]}". Choose other predictors.`,
  );
}

/** `fitted` (p × q) has the covariance of the fitted values as its outer product. */
function unstructuredNoise(problem: ArrayProblem, fitted: Matrix, run: Run): Noise {
  const { rows, cols: cells } = problem.X;
  if (rows <= cells + fitted.cols) {
    throw new InputError(
      `An unstructured covariance of ${counted(cells, 'cell')} needs at least ${counted(cells + fitted.cols + 1, 'row')}, but the data have ${rows}. Set "covariance" to "isotropic" or "prescreen" to smaller modes, or use gmlm-normal.`,
    );
  }
  if (cells > MANY_CELLS) {
    run.warn(
      `The covariance of ${formatCount(cells)} cells is very large. Consider "prescreen", or gmlm-normal.`,
    );
  }
  const total = covarianceOfRows(problem.X);
  const residual = subtract(total, outerProduct(fitted));
  // What is left of a cell that is constant, or an exact function of y, is rounding error.
  const variances = diagonal(total);
  const alive = diagonal(residual).map((variance, j) => Number(variance > RANK_TOLERANCE * variances[j]));
  const W = pseudoWhitener(alive.includes(0) ? scaleBothSides(residual, alive) : residual);
  if (W.cols === 0) throw exactFunction(problem);
  if (W.cols === cells) return { kind: 'unstructured', W, logDet: logDet(residual) };
  run.warn(
    `Given the response, some cells are constant or collinear: the covariance has rank ${W.cols} of ${cells}. Its pseudo-inverse and rank were used.`,
  );
  return { kind: 'unstructured', W, logDet: logPseudoDeterminant(multiply(residual, W)) };
}

function isotropicNoise(problem: ArrayProblem, fitted: Matrix): Noise {
  const total = sum(squaresAbout(problem.X, problem.center)) / problem.X.rows;
  const totalVariance = total - sumOfSquares(fitted);
  if (totalVariance <= RANK_TOLERANCE * total) throw exactFunction(problem);
  return { kind: 'isotropic', totalVariance };
}

export function regressMatrix(problem: ArrayProblem, options: RegressionOptions, run: Run): MatrixRegression {
  const { X, shape } = problem;
  if (shape.length !== 2) {
    throw new InputError(
      `This method needs a matrix for each row, but the predictors have ${counted(shape.length, 'mode')}. Use gmlm-normal, which takes any number.`,
    );
  }
  if (options.fy === 'poly' && !problem.f) {
    throw new InputError(
      'The option "fy" is "poly", whose entries repeat, but this method needs independent functions. Use "fourier", or gmlm-normal.',
    );
  }
  const functions = centeredFunctions(problem, options);
  const [n, F] = [X.rows, functions.matrix];
  const isWide = n <= X.cols + F.cols;
  if (options.covariance === 'auto' && isWide) {
    run.warn(
      `The ${counted(n, 'row')} are too few to estimate the covariance of ${counted(X.cols, 'cell')}, so the cells were taken as uncorrelated and of equal variance. To allow for their correlation, use gmlm-normal, or set "prescreen" to smaller modes.`,
    );
  }
  const isIsotropic = options.covariance === 'auto' ? isWide : options.covariance === 'isotropic';
  requireIndependent([functions]);

  const Sf = covariance(F);
  const inverseRoot = transpose(inverseFactor(cholesky(Sf)));
  const fitted = transpose(
    combinationsOf(about({ X }, problem.center), scale(outerProduct(inverseRoot, F), 1 / n)),
  );
  return {
    n,
    p: shape,
    q: functions.shape,
    functions,
    ols: multiply(fitted, inverseRoot),
    root: outerProduct(Sf, inverseRoot),
    inverseRoot,
    noise: isIsotropic ? isotropicNoise(problem, fitted) : unstructuredNoise(problem, fitted, run),
  };
}

/** The residual covariance at coefficients A: Δ(A) = Δ_res + (Â − A) S_f (Â − A)ᵀ, by Woodbury's identity. */
export interface Residual {
  readonly logLik: number;
  /** q × q: (S_f⁻¹ + Eᵀ Δ_res⁻¹ E)⁻¹ for E = Â − A; S_f when Δ is isotropic. */
  weights(): Matrix;
  /** Δ(A)⁻¹ M */
  solve(M: Matrix): Matrix;
}

export function residualAt({ n, ols, root, noise }: MatrixRegression, A: Matrix): Residual {
  const gaps = multiply(subtract(ols, A), root);
  if (noise.kind === 'isotropic') {
    const variance = (noise.totalVariance + sumOfSquares(gaps)) / A.rows;
    return {
      logLik: ((-n * A.rows) / 2) * (NORMAL_CONSTANT + Math.log(variance)),
      weights: () => outerProduct(root),
      solve: (M) => scale(M, 1 / variance),
    };
  }
  const { W } = noise;
  const K = crossProduct(W, gaps);
  const core = add(identity(K.cols), crossProduct(K));
  return {
    logLik: (-n / 2) * (W.cols * NORMAL_CONSTANT + noise.logDet + logDet(core)),
    weights: () => outerProduct(multiply(root, inverse(core)), root),
    solve(M) {
      const whitened = crossProduct(W, M);
      return multiply(W, subtract(whitened, multiply(K, multiply(inverse(core), crossProduct(K, whitened)))));
    },
  };
}
