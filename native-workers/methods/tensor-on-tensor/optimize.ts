// The penalised least squares fit: in closed form where there is one, else by tempered alternating least squares.
import { addScaled, scaleRows } from '../../linalg/elementwise.ts';
import { NumericalError } from '../../linalg/errors.ts';
import { leadingColumns } from '../../linalg/matrices.ts';
import { joinColumns, type Matrix, selectColumns, transpose, zeros } from '../../linalg/matrix.ts';
import { crossProduct, multiply } from '../../linalg/multiply.ts';
import { orthonormalize } from '../../linalg/qr.ts';
import { indexOfMin, range } from '../../linalg/vector.ts';
import type { Random } from '../../resample/random.ts';
import { defineTask, type Run } from '../../resample/run.ts';
import { rightAxes } from '../../stats/spectrum.ts';
import type { Solving } from './blocks.ts';
import { type Cp, factorsOf, mapFactors, randomCp, rankOf, weightsOf } from './cp.ts';
import { gramSpectrumOf, type Problem, roughly } from './problem.ts';
import { objectiveOf, type Point, pointAt, sweep } from './sweep.ts';

export type Rank = number | 'full';

export interface Descent {
  readonly lambda: number;
  /** Sweeps at a falling extra penalty, before those at λ. */
  readonly temper: number;
  readonly tolerance: number;
  readonly maxIterations: number;
}

export interface Solution extends Point {
  /** The objective after each sweep at λ. */
  readonly trace: number[];
  readonly converged: boolean;
  readonly singular: boolean;
}

/** Starts, and the fits of a search, stop at this relative fall. */
export const ROUGH_TOLERANCE = 1e-5;
/** Starts whose objectives agree this closely have found the same minimum. */
const SAME_MINIMUM = 1e-3;
const MAX_ROUNDS = 4;

function solutionAt(problem: Problem, cp: Cp, lambda: number): Solution {
  const point = pointAt(problem, cp);
  return { ...point, trace: [objectiveOf(point, lambda)], converged: true, singular: false };
}

/** False where there is a closed form: B = 0, ridge regression, or its reduced-rank form when x and y are vectors. */
export function needsAlternation({ xShape, yShape, total, unit }: Problem, rank: Rank): rank is number {
  return rank !== 'full' && rank > 0 && total > 0 && unit > 0 && xShape.length + yShape.length > 2;
}

/** XᵀY in the coordinates of the eigenvectors of XᵀX. */
export function axisMoments(problem: Problem): Matrix {
  const { X, Y } = problem;
  const { vectors } = gramSpectrumOf(problem);
  // With far more cells than responses, XᵀY is the cheaper product to start with.
  return Y.cols < vectors.cols && X.cols > X.rows
    ? crossProduct(vectors, crossProduct(X, Y))
    : crossProduct(multiply(X, vectors), Y);
}

/** The ridge coefficients in the same coordinates. */
export function ridgeOnAxes(problem: Problem, moments: Matrix, lambda: number): Matrix {
  return scaleRows(
    moments,
    gramSpectrumOf(problem).values.map((d) => 1 / (d + lambda)),
  );
}

/** For "full", B comes as a product of two matrices. */
export function closedForm(problem: Problem, rank: Rank, lambda: number): Solution {
  const { xShape, yShape, total, unit } = problem;
  if (rank === 0 || total === 0 || unit === 0) {
    const [x, y] = [xShape, yShape].map((shape) => shape.map((length) => zeros(length, 0)));
    return solutionAt(problem, { x, y }, lambda);
  }
  const { values, vectors } = gramSpectrumOf(problem);
  const moments = axisMoments(problem);
  const ridged = ridgeOnAxes(problem, moments, lambda);
  if (rank === 'full') return solutionAt(problem, { x: [vectors], y: [transpose(ridged)] }, lambda);
  const axes = rightAxes(
    scaleRows(
      moments,
      values.map((d) => 1 / Math.sqrt(d + lambda)),
    ),
    1e-14,
  ).vectors;
  const V = leadingColumns(axes, Math.min(rank, axes.cols));
  return solutionAt(problem, { x: [multiply(vectors, multiply(ridged, V))], y: [V] }, lambda);
}

/** A vector of far more responses than rows is fitted in the row space of Y, where the answer lies. */
function inRowSpace(problem: Problem, start: Cp, solve: (problem: Problem, start: Cp) => Solution): Solution {
  const { Y, yShape } = problem;
  if (yShape.length > 1 || Y.cols < 3 * Y.rows || rankOf(start) > Y.rows / 2) return solve(problem, start);
  const basis = orthonormalize(transpose(Y));
  const small = { ...problem, Y: multiply(Y, basis), yShape: [basis.cols] };
  const solution = solve(small, { x: start.x, y: [crossProduct(basis, start.y[0])] });
  return { ...solution, cp: { x: solution.cp.x, y: [multiply(basis, solution.cp.y[0])] } };
}

export function withRandomComponents({ xShape, yShape }: Problem, cp: Cp, rank: number, random: Random): Cp {
  const extra = factorsOf(randomCp(xShape, yShape, rank - rankOf(cp), random));
  return mapFactors(cp, (F, k) => joinColumns(F, extra[k]));
}

/** Without the components that have shrunk to zero, or null when there are none. */
function withoutVanished(cp: Cp): Cp | null {
  const weights = weightsOf(cp);
  const alive = range(0, weights.length).filter((r) => weights[r] > 1e-10 * Math.max(...weights));
  return alive.length < weights.length ? mapFactors(cp, (F) => selectColumns(F, alive)) : null;
}

/** F + (F − F_previous) · sweeps^(1/3), if that is lower. */
function extrapolated(problem: Problem, point: Point, previous: Cp, sweeps: number, lambda: number): Point {
  const before = factorsOf(previous);
  const bold = mapFactors(point.cp, (F, k) => addScaled(F, Math.cbrt(sweeps), addScaled(F, -1, before[k])));
  const trial = pointAt(problem, bold);
  return objectiveOf(trial, lambda) < objectiveOf(point, lambda) ? trial : point;
}

function alternate(
  problem: Problem,
  start: Cp,
  { lambda, temper, tolerance, maxIterations }: Descent,
  random: Random,
): Solution {
  const solving: Solving = { singular: false };
  let cp = start;
  for (let step = 0; step < temper; step++) {
    const extra = 10 * 1e-3 ** (step / Math.max(temper - 1, 1));
    cp = sweep(problem, cp, lambda + problem.unit * extra, { singular: false }).point.cp;
  }
  const trace: number[] = [];
  let [last, lastFall, redrawn] = [Infinity, Infinity, false];
  for (;;) {
    const swept = sweep(problem, cp, lambda, solving).point;
    const rest = withoutVanished(swept.cp);
    if (rest && redrawn && rankOf(rest) === 0) return solutionAt(problem, rest, lambda);
    if (rest) {
      cp = redrawn ? rest : withRandomComponents(problem, rest, rankOf(cp), random);
      last = Infinity;
      lastFall = Infinity;
      redrawn = true;
      continue;
    }
    const fall = last - objectiveOf(swept, lambda);
    if (fall < -1e-6 * swept.magnitude && !solving.singular) {
      throw new NumericalError('the objective rose in a sweep that should lower it');
    }
    const converged = fall <= tolerance * objectiveOf(swept, lambda) + 1e-20 * problem.total;
    const slow = !converged && trace.length > 2 && fall > lastFall / 3;
    const point = slow ? extrapolated(problem, swept, cp, trace.length, lambda) : swept;
    cp = point.cp;
    last = objectiveOf(point, lambda);
    lastFall = fall;
    trace.push(last);
    if (converged || trace.length >= maxIterations) {
      return { ...point, trace, converged, singular: solving.singular };
    }
  }
}

/** The local minimum reached from `start`. Convergence is tested only after tempering has ended. */
export function descend(problem: Problem, start: Cp, descent: Descent, random: Random): Solution {
  if (rankOf(start) === 0) return solutionAt(problem, start, descent.lambda);
  return inRowSpace(problem, start, (small, from) => alternate(small, from, descent, random));
}

export interface Search extends Descent {
  readonly rank: Rank;
  readonly starts: number;
}

const startTask = defineTask(
  'tensor-on-tensor/start',
  ({ problem, rank, descent }: { problem: Problem; rank: number; descent: Descent }, _index, { random }) =>
    descend(problem, randomCp(problem.xShape, problem.yShape, rank, random), descent, random),
);

export interface Optimum extends Solution {
  /** None for a closed form. */
  readonly startObjectives: number[];
  /** Whether more than one start reached it, or it needs no starts. */
  readonly confirmed: boolean;
}

/** Runs as many starts again while the best minimum has been reached only once. */
export async function optimize(problem: Problem, search: Search, run: Run): Promise<Optimum> {
  const { rank, lambda, temper, tolerance, maxIterations, starts } = search;
  if (!needsAlternation(problem, rank)) {
    return { ...closedForm(problem, rank, lambda), startObjectives: [], confirmed: true };
  }
  const descent = { lambda, temper, maxIterations, tolerance: Math.max(tolerance, ROUGH_TOLERANCE) };
  const rough = roughly(problem);
  const solutions: Solution[] = [];
  let [startObjectives, confirmed] = [[] as number[], false];
  for (let round = 0; round < MAX_ROUNDS && !confirmed; round++) {
    solutions.push(...(await run.map('Trying starts', startTask, { problem: rough, rank, descent }, starts)));
    startObjectives = solutions.map((solution) => objectiveOf(solution, lambda));
    const limit = Math.min(...startObjectives) * (1 + SAME_MINIMUM) + 1e-12 * problem.total;
    confirmed = starts === 1 || startObjectives.filter((objective) => objective <= limit).length > 1;
  }
  const best = solutions[indexOfMin(startObjectives)];
  const left = maxIterations - best.trace.length;
  if (left <= 0 || descent.tolerance === tolerance) {
    return { ...best, ...(rough.single && pointAt(problem, best.cp)), startObjectives, confirmed };
  }
  const polished = descend(
    problem,
    best.cp,
    { lambda, temper: 0, tolerance, maxIterations: left },
    run.random.split('polish'),
  );
  return { ...polished, trace: [...best.trace, ...polished.trace], startObjectives, confirmed };
}
