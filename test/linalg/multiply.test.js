import fc from 'fast-check';
import { Matrix as Oracle } from 'ml-matrix';
import { expect, test } from 'vitest';
import { toRows, transpose, zeros } from '../../native-workers/linalg/matrix.ts';
import {
  crossProduct,
  gemm,
  matrixTimesVector,
  multiply,
  outerProduct,
} from '../../native-workers/linalg/multiply.ts';
import { asTensor, modeProduct, permuteAxes, unfold } from '../../native-workers/linalg/tensor.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { expectClose } from '../support/numeric.js';

const size = fc.integer({ min: 1, max: 70 });
const oracleProduct = (A, B) => new Oracle(toRows(A)).mmul(new Oracle(toRows(B))).to2DArray();

function checkProduct(m, k, n, flipA, flipB, seed) {
  const random = Random.fromSeed(seed);
  const [A, B] = [random.normalMatrix(m, k), random.normalMatrix(k, n)];
  const product = gemm(flipA ? transpose(A) : A, flipA, flipB ? transpose(B) : B, flipB);
  expect([product.rows, product.cols]).toEqual([m, n]);
  expectClose(product, oracleProduct(A, B), 1e-13);
}

test('GEMM agrees with ml-matrix for every transpose', () => {
  fc.assert(fc.property(size, size, size, fc.boolean(), fc.boolean(), fc.nat(), checkProduct), {
    numRuns: 200,
  });
});

test.each([
  [101, 259, 7],
  [99, 259, 3],
  [530, 519, 21],
  [5, 3, 775],
  [801, 2311, 3],
  [2, 2311, 803],
])('GEMM crosses block and tile edges at %i × %i × %i', (m, k, n) => {
  for (const flipA of [false, true]) {
    for (const flipB of [false, true]) checkProduct(m, k, n, flipA, flipB, 1);
  }
});

test('SYRK agrees with ml-matrix and is exactly symmetric', () => {
  fc.assert(
    fc.property(size, fc.integer({ min: 1, max: 130 }), fc.nat(), (m, n, seed) => {
      const A = Random.fromSeed(seed).normalMatrix(m, n);
      const gram = crossProduct(A);
      expectClose(gram, oracleProduct(transpose(A), A), 1e-13);
      expectClose(gram, transpose(gram), 0);
      expectClose(outerProduct(A), oracleProduct(A, transpose(A)), 1e-13);
    }),
  );
});

test.each([800, 1400])('SYRK of order %i acts as AᵀA', (order) => {
  const random = Random.fromSeed(2);
  const A = random.normalMatrix(9, order);
  const probe = random.normalMatrix(order, 1).data;
  const expected = matrixTimesVector(transpose(A), matrixTimesVector(A, probe));
  expectClose(matrixTimesVector(crossProduct(A), probe), expected);
});

test('a NaN spoils only the entries that it takes part in', () => {
  const random = Random.fromSeed(4);
  const [A, B] = [random.normalMatrix(9, 5), random.normalMatrix(5, 11)];
  A.data[0] = B.data[11] = NaN;
  const spoilt = toRows(multiply(A, B)).map((values) => values.map(Number.isNaN));
  expect(spoilt).toEqual(spoilt.map((values, i) => values.map((_, j) => i === 0 || j === 0)));
});

test('an empty inner dimension gives zeros, and a mismatch is refused', () => {
  expect(toRows(multiply(zeros(2, 0), zeros(0, 1)))).toEqual([[0], [0]]);
  expect(() => multiply(zeros(2, 3), zeros(2, 3))).toThrow('2 × 3 by 2 × 3');
});

test('permuting axes moves each entry to its place', () => {
  const T = asTensor(
    [2, 3, 2],
    Float64Array.from({ length: 12 }, (_, i) => i),
  );
  const moved = permuteAxes(T, [2, 0, 1]);
  expect(moved.shape).toEqual([2, 2, 3]);
  expect([...moved.data]).toEqual([0, 2, 4, 6, 8, 10, 1, 3, 5, 7, 9, 11]);
});

test('a mode product multiplies the unfolding', () => {
  const random = Random.fromSeed(3);
  const T = asTensor([4, 7, 5], random.normalMatrix(4, 35).data);
  for (const mode of [0, 1, 2]) {
    const A = random.normalMatrix(3, T.shape[mode]);
    expectClose(unfold(modeProduct(T, mode, A), mode), oracleProduct(A, unfold(T, mode)));
  }
});
