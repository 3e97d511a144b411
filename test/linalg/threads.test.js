import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Helper } from '../../native-workers/kernels/helper.ts';
import { inParts } from '../../native-workers/kernels/parts.ts';
import { beginCall, copyIn, copyOut } from '../../native-workers/kernels/wasm.ts';
import { asColumn, column } from '../../native-workers/linalg/matrix.ts';
import { crossProduct, gemm } from '../../native-workers/linalg/multiply.ts';
import { dot, range } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { allowThreads } from '../../native-workers/runtime/threads.ts';
import { kernelSums, localLinear } from '../../native-workers/stats/smoother.ts';

const random = Random.fromSeed(1);
const posted = vi.spyOn(Helper.prototype, 'post');
// A part that is taken back would run on this thread, and prove nothing.
const takenBack = vi.spyOn(Helper.prototype, 'takeBack').mockReturnValue(false);

function onThreads(count, work) {
  allowThreads(count);
  try {
    return work();
  } finally {
    allowThreads(1);
  }
}

beforeAll(() =>
  vi.waitUntil(
    () => (onThreads(3, () => crossProduct(random.normalMatrix(3000, 150))), posted.mock.calls.length > 0),
    20_000,
  ),
);
afterAll(() => [posted, takenBack].forEach((spy) => spy.mockRestore()));

const sameBits = (a, b) => Buffer.from(a.data.slice().buffer).equals(Buffer.from(b.data.slice().buffer));

describe('gives the same bits on one thread and on three', () => {
  const [tall, wide, square] = [
    [3000, 150],
    [1700, 530],
    [600, 200],
  ].map((shape) => random.normalMatrix(...shape));
  const points = random.normalMatrix(1500, 3);
  const around = { points, centres: points, bandwidth: 0.7 };
  const y = asColumn(column(points, 0).map(Math.sin));
  test.each([
    ['a product that is split by depth', () => crossProduct(tall)],
    ['a symmetric product in tiles and rounds', () => crossProduct(wide)],
    ['a product in tiles', () => gemm(square, false, { ...square }, true)],
    ['local linear fits', () => localLinear({ ...around, relative: true }, points, y, 2)[1]],
    ['leave-one-out kernel sums', () => kernelSums({ ...around, leftOut: range(0, 1500) }, points)],
  ])('%s', (_, work) => {
    const alone = work();
    posted.mockClear();
    expect(sameBits(onThreads(3, work), alone)).toBe(true);
    expect(posted).toHaveBeenCalled();
  });

  test('and those are the product', () => {
    const S = onThreads(3, () => crossProduct(wide));
    for (const [i, j] of [
      [0, 0],
      [3, 529],
      [529, 3],
      [400, 300],
    ]) {
      expect(S.data[i * 530 + j]).toBeCloseTo(dot(column(wide, i), column(wide, j)), 9);
    }
  });
});

function echoes(count, length) {
  const seen = [];
  beginCall();
  inParts(count, Infinity, (index) => {
    const copy = copyOut(copyIn(new Float64Array(length).fill(index)), new Float64Array(length));
    return () => seen.push(copy.at(-1));
  });
  return seen;
}

test("a part's sequel runs in order, with its numbers delivered", () => {
  expect(onThreads(3, () => echoes(40, 100))).toEqual(range(0, 40));
});

test('a part that is too large for a helper is run here', () => {
  expect(onThreads(2, () => echoes(3, 2 ** 21))).toEqual([0, 1, 2]);
});

test('a part that throws leaves the helpers ready for the next computation', () => {
  const failing = () => inParts(9, Infinity, (index) => (index === 4 ? JSON.parse('{') : undefined));
  expect(() => onThreads(3, failing)).toThrow(SyntaxError);
  takenBack.mockRestore();
  expect(onThreads(3, () => echoes(40, 100))).toEqual(range(0, 40));
});
