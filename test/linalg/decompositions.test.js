import fc from 'fast-check';
import * as oracle from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { cholesky, inverse, logDet, tryCholesky } from '../../native-workers/linalg/cholesky.ts';
import { findDependences } from '../../native-workers/linalg/dependence.ts';
import { downdatedEigen } from '../../native-workers/linalg/downdate.ts';
import { positiveEigen, symmetricEigen } from '../../native-workers/linalg/eigen.ts';
import { add, scale, scaleColumns, scaleRows, subtract } from '../../native-workers/linalg/elementwise.ts';
import { factorDesign, leastSquares } from '../../native-workers/linalg/least-squares.ts';
import {
  diagonal,
  diagonalMatrix,
  entry,
  fromRows,
  identity,
  joinColumns,
  matrixOf,
  selectColumns,
  toRows,
  transpose,
  zeros,
} from '../../native-workers/linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../native-workers/linalg/multiply.ts';
import {
  orthogonalComplement,
  orthonormalize,
  qr,
  thinQ,
  upperFactor,
} from '../../native-workers/linalg/qr.ts';
import { svd } from '../../native-workers/linalg/svd.ts';
import { solveLower, solveLowerTransposed, solveUpper } from '../../native-workers/linalg/triangular.ts';
import { sum, vectorOf } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { conditioned, expectClose, expectOrthonormal, positiveDefinite } from '../support/numeric.js';

const size = fc.integer({ min: 1, max: 61 });
const condition = fc.constantFrom(1, 1e3, 1e8, 1e13);
const stream = fc.nat().map((seed) => Random.fromSeed(seed));
const forAll = (...parts) => fc.assert(fc.property(...parts));
const absolute = (rows) => rows.flat().map(Math.abs);

describe('Cholesky', () => {
  test('agrees with ml-matrix', () => {
    forAll(size, stream, (n, random) => {
      const S = positiveDefinite(random, n);
      expectClose(cholesky(S), new oracle.CholeskyDecomposition(toRows(S)).lowerTriangularMatrix.to2DArray());
      expectClose(inverse(S), oracle.inverse(toRows(S)).to2DArray());
    });
  });

  test('reproduces an ill-conditioned matrix', () => {
    forAll(size, condition, stream, (n, kappa, random) => {
      const S = positiveDefinite(random, n, kappa);
      expectClose(outerProduct(cholesky(S)), S, 1e-14);
    });
  });

  test('refuses indefinite and non-finite matrices', () => {
    expect(tryCholesky(diagonalMatrix([1, -1]))).toBeNull();
    expect(tryCholesky(diagonalMatrix([1, NaN]))).toBeNull();
    expect(() => cholesky(zeros(2, 2))).toThrow('not positive definite');
  });
});

test('triangular solves agree with ml-matrix', () => {
  forAll(size, fc.oneof(fc.constant(1), size), condition, stream, (n, k, kappa, random) => {
    const L = cholesky(positiveDefinite(random, n, kappa));
    const B = random.normalMatrix(n, k);
    const tolerance = 1e-13 * Math.sqrt(kappa);
    expectClose(solveLower(L, B), oracle.solve(toRows(L), toRows(B)).to2DArray(), tolerance);
    const upper = oracle.solve(toRows(transpose(L)), toRows(B)).to2DArray();
    expectClose(solveLowerTransposed(L, B), upper, tolerance);
    expectClose(solveUpper(transpose(L), B), upper, tolerance);
  });
});

describe('QR', () => {
  test('reproduces the pivoted columns with a falling diagonal', () => {
    forAll(size, size, condition, stream, (m, n, kappa, random) => {
      const A = conditioned(random, m, n, kappa);
      const factors = qr(A, { pivot: true });
      const R = upperFactor(factors);
      expectOrthonormal(thinQ(factors));
      expectClose(multiply(thinQ(factors), R), selectColumns(A, factors.order), 1e-14);
      const pivots = diagonal(R).map(Math.abs);
      expect(pivots.every((pivot, j) => j === 0 || pivot <= pivots[j - 1] * (1 + 1e-6))).toBe(true);
    });
  });

  test('agrees with ml-matrix up to signs, and solves least squares alike', () => {
    forAll(size, size, stream, (extra, n, random) => {
      const A = conditioned(random, n + extra, n, 100);
      const Y = random.normalMatrix(A.rows, 2);
      const factors = qr(A, { pivot: true });
      const theirs = new oracle.QrDecomposition(toRows(selectColumns(A, factors.order)));
      expectClose(absolute(toRows(upperFactor(factors))), absolute(theirs.upperTriangularMatrix.to2DArray()));
      expectClose(
        leastSquares(factorDesign(A), Y).coefficients,
        oracle.solve(toRows(A), toRows(Y)).to2DArray(),
        1e-11,
      );
    });
  });

  test('a design is orthonormal and reproduces its columns, however collinear', () => {
    forAll(size, size, fc.constantFrom(1, 30, 300, 1e6), stream, (extra, n, kappa, random) => {
      const X = conditioned(random, n + extra, n, kappa);
      const { Q, F } = factorDesign(X);
      expectOrthonormal(Q);
      expectClose(multiply(Q, crossProduct(Q, X)), X, 1e-13);
      expectClose(multiply(X, F), Q, 1e-14 * kappa);
    });
  });

  test('completes a basis', () => {
    const G = thinQ(qr(Random.fromSeed(1).normalMatrix(9, 4)));
    expectOrthonormal(joinColumns(G, orthogonalComplement(G)));
    expect(orthogonalComplement(zeros(3, 0))).toEqual(identity(3));
  });
});

describe('symmetric eigen', () => {
  function checkEigen(S) {
    const { values, vectors } = symmetricEigen(S);
    expectOrthonormal(vectors);
    expectClose(multiply(S, vectors), scaleColumns(vectors, values), 1e-13);
    return values;
  }

  test('agrees with ml-matrix on indefinite and ill-conditioned matrices', () => {
    forAll(size, condition, fc.boolean(), stream, (n, kappa, definite, random) => {
      const A = conditioned(random, n, n, kappa);
      const S = definite ? crossProduct(A) : add(A, transpose(A));
      const theirs = new oracle.EigenvalueDecomposition(toRows(S), { assumeSymmetric: true });
      expectClose(checkEigen(S), theirs.realEigenvalues.toReversed(), 1e-13);
    });
  });

  test('handles zero, repeated, rank-one and extremely scaled spectra', () => {
    expect([...checkEigen(zeros(3, 3))]).toEqual([0, 0, 0]);
    expectClose(checkEigen(identity(4)), [1, 1, 1, 1]);
    expect(checkEigen(matrixOf(90, 90, () => 1))[0]).toBeCloseTo(90, 11);
    const S = positiveDefinite(Random.fromSeed(1), 7);
    for (const factor of [1e-200, 1e200]) {
      expectClose(
        checkEigen(scale(S, factor)),
        checkEigen(S).map((value) => value * factor),
      );
    }
    expect(() => symmetricEigen(diagonalMatrix([1, NaN]))).toThrow('did not converge');
  });

  test('solves the eigen-equation at a size whose rotations fill their log many times', () => {
    const A = Random.fromSeed(3).normalMatrix(203, 203);
    checkEigen(add(A, transpose(A)));
  });

  test('separates the close pairs of a Wilkinson matrix, and blocks that differ in scale', () => {
    checkEigen(matrixOf(41, 41, (i, j) => (i === j ? Math.abs(i - 20) : Number(Math.abs(i - j) === 1))));
    const units = vectorOf(30, (i) => 10 ** (-5 * i));
    checkEigen(scaleRows(scaleColumns(positiveDefinite(Random.fromSeed(4), 30), units), units));
  });

  test('keeps the small eigenvalues of a badly scaled covariance', () => {
    const units = Float64Array.of(1e-6, 1e5, 1, 1e-3, 1e6);
    const S = scaleRows(scaleColumns(positiveDefinite(Random.fromSeed(2), 5), units), units);
    expect(sum(positiveEigen(S).values.map(Math.log))).toBeCloseTo(logDet(S), 10);
  });

  test('a downdate solves the eigen-equation, with ties and zeros too', () => {
    forAll(
      fc.integer({ min: 3, max: 40 }),
      fc.constantFrom('plain', 'tie', 'zero'),
      stream,
      (n, kind, random) => {
        const d = vectorOf(n, (i) => 100 * 0.7 ** i);
        const z = matrixOf(1, n, (_, i) => (random.normal() * Math.sqrt(d[i])) / n);
        if (kind === 'tie') d[1] = d[0];
        if (kind === 'zero') z.data[1] = 0;
        const S = subtract(diagonalMatrix(d), crossProduct(z));
        const { values, vectors } = downdatedEigen(d, z, n - 2);
        expectClose(values, symmetricEigen(S).values.slice(0, n - 2));
        expectClose(multiply(S, vectors), scaleColumns(vectors, values));
        expectOrthonormal(vectors, 1e-11);
      },
    );
  });
});

describe('thin SVD', () => {
  function checkSvd(A) {
    const { left, values, right } = svd(A);
    expectOrthonormal(left);
    expectOrthonormal(right);
    expectClose(outerProduct(scaleColumns(left, values), right), A, 1e-13);
    return values;
  }

  test('agrees with ml-matrix on tall, wide and ill-conditioned matrices', () => {
    forAll(size, size, condition, stream, (m, n, kappa, random) => {
      const A = conditioned(random, m, n, kappa);
      const theirs = new oracle.SingularValueDecomposition(toRows(A), { autoTranspose: true });
      expectClose(checkSvd(A), theirs.diagonal, 1e-13);
    });
  });

  test.each([10, 1e4, 1e9])(
    'finds the given values of a large matrix whose condition number is %d',
    (kappa) => {
      const random = Random.fromSeed(2);
      const values = Float64Array.from({ length: 130 }, (_, k) => kappa ** (-k / 129));
      const [left, right] = [150, 130].map((rows) => orthonormalize(random.normalMatrix(rows, 130)));
      expectClose(checkSvd(outerProduct(scaleColumns(left, values), right)), values, 1e-13);
    },
  );

  test('keeps both bases orthonormal when the rank is deficient', () => {
    expect([...checkSvd(zeros(4, 2))]).toEqual([0, 0]);
    expectClose(checkSvd(matrixOf(5, 4, () => 1)), [Math.sqrt(20), 0, 0, 0]);
    expectClose(
      checkSvd(
        fromRows([
          [0, 3, 0],
          [0, 4, 0],
        ]),
      ),
      [5, 0],
    );
  });
});

test('dependent and constant columns are found with those that they depend on', () => {
  const A = Random.fromSeed(4).normalMatrix(20, 3);
  const extra = matrixOf(20, 2, (i, j) => (j === 0 ? 0.1 : 5 + 1e6 * entry(A, i, 0) - 2e6 * entry(A, i, 2)));
  expect(findDependences(joinColumns(A, extra))).toEqual({
    independent: [0, 1, 2],
    dependences: [
      { column: 3, on: [] },
      { column: 4, on: [0, 2] },
    ],
  });
});
