// Lead sentences name the user's variables, and say no more of them than the numbers do.
import { expect, test } from 'vitest';
import { fromRows } from '../../native-workers/linalg/matrix.ts';
import { peaksSentence } from '../../native-workers/methods/multilinear-sdr/frame/views.ts';
import { exclusionSentence } from '../../native-workers/models/envelope/index.ts';
import { byTrend } from '../../native-workers/views/findings.ts';
import { cellMeansPlot } from '../../native-workers/views/group-plots.ts';

/** Limits of ± 1 around each estimate; a row for each predictor. */
function told(x, responses, estimates) {
  const [lower, upper] = [-1, 1].map((side) =>
    fromRows(estimates.map((row) => row.map((value) => value + side))),
  );
  return exclusionSentence({ lower, upper }, byTrend(x, responses)).replace(
    'The 95% limits exclude 0 for ',
    '',
  );
}

test('a level is compared with its reference', () => {
  const x = { names: ['sex:male'], factors: [{ name: 'sex', levels: ['female', 'male'] }] };
  expect(told(x, ['a', 'b', 'c'], [[0.5, -3, -2]])).toBe(
    '2 of the 3 coefficients: b and c are lower where sex is male rather than female.',
  );
});

test('only predictors that move the same responses in the same way share a clause', () => {
  expect(
    told(
      { names: ['p', 'q', 'r'] },
      ['a', 'b'],
      [
        [2, -2],
        [3, 0],
        [4, -5],
      ],
    ),
  ).toBe(
    '5 of the 6 coefficients: with the other predictors held fixed, a rises, and b falls, with p and r; a rises with q.',
  );
});

test('of many findings the clearest are named', () => {
  expect(
    told(
      { names: ['p', 'q', 'r', 's'] },
      ['a', 'b'],
      [
        [2, 0],
        [-9, 0],
        [0, 8],
        [1.5, -7],
      ],
    ),
  ).toBe(
    '5 of the 8 coefficients. Most clearly, and with the other predictors held fixed, a falls with q; b rises with r; b falls with s.',
  );
});

test('beside a product, no response is said to rise with a predictor', () => {
  const terms = [['p'], ['p', 'p']].map((factors) => ({ factors }));
  expect(told({ names: ['p', 'p²'], terms }, ['a'], [[2], [-3]])).toBe(
    'all 2 coefficients: p² on a (negative) and p on a (positive).',
  );
});

test('loadings that are nearly equal are given no peak', () => {
  const modes = ['row', 'band'].map((name) => ({ name, labels: ['x', 'y', 'z'] }));
  const loadings = [
    [0.6, 0.5, 0.61],
    [0.5, -0.6, 0.5],
  ].map((values) => fromRows(values.map((value) => [value])));
  expect(peaksSentence({ modes }, loadings)).toBe(
    'The first loadings peak at band = y, and are nearly even along row.',
  );
});

test('the cells of a two-way design show their means, with t intervals where they have two rows', () => {
  const cells = [
    [0, 0, 1],
    [0, 0, 3],
    [1, 0, 5],
    [0, 1, 7],
    [0, 1, 7],
  ];
  const x = {
    matrix: fromRows(cells.map((cell) => cell.slice(0, 2))),
    names: ['f:b', 'g:v'],
    factors: [
      { name: 'f', levels: ['a', 'b'] },
      { name: 'g', levels: ['u', 'v'] },
    ],
    terms: [{ factors: ['f'] }, { factors: ['g'] }],
  };
  const y = { names: ['y'], matrix: fromRows(cells.map((cell) => cell.slice(2))) };
  // t(0.975; 1) = 12.7062, and the first cell's standard error is 1.
  expect(cellMeansPlot(x, y).series.map(({ name, y: means, upper }) => [name, means, upper])).toEqual([
    ['u', [2, 5], [expect.closeTo(14.7062, 4), null]],
    ['v', [7, null], [7, null]],
  ]);
  expect(cellMeansPlot({ ...x, terms: [...x.terms, { factors: ['age'] }] }, y)).toBeNull();
});
