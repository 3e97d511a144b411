// One pass over a stack of arrays: blocks of observations go into the kernels' memory, are multiplied along any modes,
// and are copied out or added to a mode's cross-product while still in cache. Strides stand in for unfoldings.
import { modeKernels } from '../kernels/modes.ts';
import { addParts, inParts } from '../kernels/parts.ts';
import { copyIn, copyOut, kernels, type Pointer, reserve, reserveZeros, write } from '../kernels/wasm.ts';
import { BLOCK_SIZE, loaderOf, type RowChanges } from './implicit-rows.ts';
import { asMatrix, type Matrix } from './matrix.ts';
import { beginChain } from './resident.ts';

/** For each mode of an observation, a matrix (new length × length), or null to leave the mode alone. */
export type ModeFactors = readonly (Matrix | null)[];

interface Stack {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

export interface Products {
  readonly factors?: ModeFactors;
  /** The factors are square and lower triangular, which saves up to half the work. */
  readonly triangular?: boolean;
  /** Multiplies by the inverses of the triangular factors. */
  readonly inverted?: boolean;
}

/** The changes to the flattened observations come first. */
export interface Pass extends RowChanges, Products {
  /** Receives the products. It may be the stack's own data when the shape does not change. */
  readonly into?: Float64Array;
  /** `into` receives weight · Z₍mode₎ partner₍mode₎ᵀ, Z being the products and the partner Z itself when absent. */
  readonly cross?: {
    readonly mode: number;
    readonly into: Matrix;
    readonly partner?: Stack;
    readonly weight?: number;
  };
}

/** A pass is cut into parts, which threads may share, from this many multiplications in all and for each number copied. */
const SHARED_WORK = 2 ** 25;
const SHARED_INTENSITY = 32;
/** A part has at least this many numbers, and this many times those of the cross-product that it hands back. */
const PART_SIZE = 2 ** 16;
const PART_OVER_SUMS = 4;

function productOf(lengths: readonly number[], start = 0, end = lengths.length): number {
  let size = 1;
  for (let k = start; k < end; k++) size *= lengths[k];
  return size;
}

/** The products of one observation along its modes, with their factors in the kernels' memory. */
export interface ModeSteps {
  /** Of the result. */
  readonly shape: readonly number[];
  /** The most numbers that an observation has at any step. */
  readonly widest: number;
  /** Multiplications for one observation. */
  readonly work: number;
  /** Multiplies `count` observations, going back and forth between two blocks. Gives the one that holds the result. */
  apply(count: number, block: Pointer, spare: Pointer): Pointer;
}

/** Within a chain. The modes that shrink most go first. */
export function modeSteps(
  given: readonly number[],
  { factors = [], triangular = false, inverted }: Products,
): ModeSteps {
  const shape = [...given];
  let [widest, work] = [productOf(shape), 0];
  const steps = factors
    .flatMap((factor, mode) => (factor ? [{ factor, mode }] : []))
    .sort((a, b) => a.factor.rows / a.factor.cols - b.factor.rows / b.factor.cols || 0)
    .map(({ factor: { rows, cols, data }, mode }) => {
      if (cols !== shape[mode]) {
        throw new Error(`Cannot multiply a mode of length ${shape[mode]} by ${rows} × ${cols}`);
      }
      const stored = copyIn(data);
      const pointer = inverted ? reserve(data.length) : stored;
      if (inverted) modeKernels().invertLower(rows, stored, pointer);
      work += (productOf(shape) * rows) / (triangular ? 2 : 1);
      shape[mode] = rows;
      widest = Math.max(widest, productOf(shape));
      return { pointer, rows, cols, before: productOf(shape, 0, mode), after: productOf(shape, mode + 1) };
    });
  function apply(count: number, block: Pointer, spare: Pointer): Pointer {
    for (let s = 0; s < steps.length; s++) {
      const { pointer, rows, cols, before, after } = steps[s];
      const from = s % 2 === 0 ? block : spare;
      modeKernels().multiplySlabs(
        count * before,
        cols,
        after,
        from,
        rows,
        pointer,
        triangular,
        block + spare - from,
      );
    }
    return steps.length % 2 === 0 ? block : spare;
  }
  return { shape, widest, work, apply };
}

export function forEachBlock(stack: Stack, pass: Pass): void {
  const { rows, less, scales, into, cross } = pass;
  const shape = stack.shape.slice(1);
  const total = rows?.length ?? stack.shape[0];
  beginChain();
  const steps = modeSteps(shape, pass);
  const load = loaderOf({ X: asMatrix(stack.shape[0], productOf(shape), stack.data), rows, less, scales });
  const sizeOut = productOf(steps.shape);
  const sizePartner = cross?.partner ? productOf(cross.partner.shape, 1) : 0;
  const widest = Math.max(steps.widest, sizePartner, 1);
  const step = Math.max(1, Math.min(total, Math.floor(BLOCK_SIZE / widest)));
  const sumsLength = cross?.into.data.length ?? 0;

  /** Gives the address of the cross-product of the observations from `start` up to `end`. */
  function passOver(start: number, end: number): Pointer {
    const sums = reserveZeros(sumsLength);
    const block = reserve(step * widest);
    const spare = reserve(step * widest);
    for (let first = start; first < end; first += step) {
      const count = Math.min(step, end - first);
      load(first, count, block);
      const own = steps.apply(count, block, spare);
      if (into) copyOut(own, into.subarray(first * sizeOut, (first + count) * sizeOut));
      if (!cross) continue;
      const { mode, partner, weight = 1 } = cross;
      const other = partner ? block + spare - own : own;
      if (partner) write(other, partner.data.subarray(first * sizePartner, (first + count) * sizePartner));
      const before = count * productOf(steps.shape, 0, mode);
      const after = productOf(steps.shape, mode + 1);
      modeKernels().addSlabProducts(
        before,
        cross.into.rows,
        cross.into.cols,
        after,
        weight,
        own,
        other,
        sums,
      );
    }
    if (cross && !cross.partner) kernels.mirrorLower(cross.into.rows, sums, cross.into.cols);
    return sums;
  }

  const work = steps.work + (cross ? (sizeOut * cross.into.cols) / (cross.partner ? 1 : 2) : 0);
  const intensity = work / (productOf(shape) + sizePartner + (into ? sizeOut : 0));
  if (total * work < SHARED_WORK || intensity < SHARED_INTENSITY) {
    const sums = passOver(0, total);
    if (cross) copyOut(sums, cross.into.data);
    return;
  }
  const size = step * Math.ceil(Math.max(PART_SIZE, PART_OVER_SUMS * sumsLength) / (step * widest));
  const part = (index: number): Pointer => passOver(index * size, Math.min((index + 1) * size, total));
  if (cross) addParts(cross.into.data.fill(0), Math.ceil(total / size), intensity, part);
  else inParts(Math.ceil(total / size), intensity, part);
}
