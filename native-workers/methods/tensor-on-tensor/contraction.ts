// Z[i, p, r]: observation i of x, contracted with column r of every factor but one. x, its partial contraction and Z
// stay in a memory of the kernels, since copying them would cost as much as the arithmetic.
import type { Kernels, Pointer } from '../../kernels/wasm.ts';
import { after, Workspace } from '../../kernels/workspace.ts';
import { ones } from '../../linalg/matrices.ts';
import { asMatrix, copy, joinColumns, type Matrix, zeros } from '../../linalg/matrix.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { indexOfMin, largestMagnitude, norm, range } from '../../linalg/vector.ts';
import { khatriRao } from './cp.ts';
import type { Problem } from './problem.ts';

/** With the exports of `assembly/components.ts`, documented there. */
// prettier-ignore
interface ComponentKernels extends Kernels {
  contractComponents(count: number, before: number, length: number, after: number, R: number, width: number, a: Pointer, weights: Pointer, out: Pointer): void;
  multiplySingles(rows: number, width: number, depth: number, factor: number, a: Pointer, aRow: number, aCol: number, k: Pointer, out: Pointer): void;
  fetchBytes(size: number, from: Pointer): number;
  addLoadings(count: number, length: number, R: number, z: Pointer, t: Pointer, out: Pointer, work: Pointer): void;
  curvature(count: number, length: number, R: number, z: Pointer, u: Pointer, g: Pointer, out: Pointer, work: Pointer): void;
  assembleBlock(count: number, length: number, R: number, z: Pointer, g: Pointer, ridge: Pointer, a: Pointer): void;
}

type Space = Workspace<ComponentKernels>;

/** A kernel's memory never shrinks, so a larger x gets one of its own, which goes when x does. */
const LARGEST_SHARING = 2 ** 22;
/** A memory has at most 4 GB, so a larger x is copied in for each pass. */
const LARGEST_HELD = 2 ** 27;
/** A pass takes about this many numbers at a time, which stay in a second-level cache. */
const BLOCK_SIZE = 2 ** 15;
/** The kernels may write this many numbers past a result. */
const OVERRUN = 8;

let sharedSpace: Space | undefined;
let created = 0;
/** The number of the contraction whose x a memory holds now. */
const tenants = new WeakMap<Space, number>();

/** Where to part the modes in two, so that a sweep reads x twice and both partial contractions are small. */
function splitPoint(shape: readonly number[]): number {
  return (
    1 + indexOfMin(range(1, shape.length).map((h) => sizeOf(shape.slice(0, h)) + sizeOf(shape.slice(h))))
  );
}

/** For an x of at least two modes. Its methods work on the Z of the last call of `isolate`. */
export class Contraction {
  readonly #X: Matrix;
  readonly #split: number;
  /** Where x is held in float32, what it was divided by to stay in range. */
  readonly #unit?: number;
  readonly #space: Space;
  readonly #number = ++created;
  /** The factors with which the partial contraction was made, and their side. */
  #contracted: readonly Matrix[] = [];
  #leading = false;
  #z = 0;
  #length = 0;
  #rank = 0;
  /** Operands go from here on. */
  #top = 0;

  constructor(X: Matrix, shape: readonly number[], single: boolean) {
    this.#X = X;
    this.#unit = single ? norm(X.data) / Math.sqrt(X.data.length) : undefined;
    this.#split = splitPoint(shape);
    this.#space = X.data.length > LARGEST_SHARING ? new Workspace() : (sharedSpace ??= new Workspace());
  }

  #reserve(length: number): Pointer {
    const pointer = this.#top;
    this.#top = after(pointer, length + OVERRUN);
    this.#space.growTo(this.#top);
    return pointer;
  }

  #put({ data }: Matrix): Pointer {
    const pointer = this.#reserve(data.length);
    this.#space.view(pointer, data.length).set(data);
    return pointer;
  }

  #take(pointer: Pointer, rows: number, cols: number): Matrix {
    return copy(asMatrix(rows, cols, this.#space.view(pointer, rows * cols)));
  }

  /** Frees the operands of the last call. */
  #begin(): void {
    this.#top = after(this.#z, (this.#X.rows + 1) * this.#length * this.#rank + OVERRUN);
  }

  /** The products' tiles are 4 or 8 columns wide, and whole ones are the quickest. */
  #widthFor(R: number): number {
    return this.#unit ? 8 * Math.ceil(R / 8) : 4 * Math.ceil(R / 4);
  }

  /** Writes values / unit in float32, or without a unit the values as they are. */
  #write(pointer: Pointer, values: Float64Array, unit?: number): void {
    if (!unit) return this.#space.view(pointer, values.length).set(values);
    const singles = new Float32Array(this.#space.view(pointer, 0).buffer, pointer, values.length);
    for (let i = 0, end = values.length; i < end; i++) singles[i] = values[i] / unit;
  }

  /** Contracts the leading or the trailing modes with `factors`, unless that was the last thing done. n × kept × width. */
  #partial(factors: readonly Matrix[], leading: boolean): Pointer {
    const { rows: n, cols: cells, data } = this.#X;
    const [space, unit, R] = [this.#space, this.#unit, factors[0].cols];
    const [depth, width] = [sizeOf(factors.map(({ rows }) => rows)), this.#widthFor(R)];
    const [kept, bytes] = [cells / depth, unit ? 4 : 8];
    const [height, isStreamed] = [Math.ceil(BLOCK_SIZE / cells), data.length > LARGEST_HELD];
    const held = (isStreamed ? height : n) * cells;
    this.#top = space.base;
    // A last tile of float32 reads up to eight fibres too many.
    const x = this.#reserve(unit ? Math.ceil(held / 2) + 4 * cells : held);
    const out = this.#reserve(n * kept * width);
    const isHeld = tenants.get(space) === this.#number;
    if (isHeld && this.#leading === leading && factors.every((F, k) => F === this.#contracted[k])) return out;
    const end = this.#top;
    const K = joinColumns(khatriRao(factors), zeros(depth, width - R)).data;
    const [k, size] = [this.#reserve(K.length), unit && (largestMagnitude(K) || 1)];
    this.#write(k, K, size);
    const multiply = (rows: number, a: Pointer, aRow: number, aCol: number, to: Pointer): void =>
      unit && size
        ? space.kernels.multiplySingles(rows, width, depth, unit * size, a, aRow, aCol, k, to)
        : space.kernels.product(rows, width, depth, a, aRow, aCol, k, width, 1, to, width, false);
    for (let first = 0; first < n; first += height) {
      const count = Math.min(height, n - first);
      const [from, to] = [x + (isStreamed ? 0 : bytes * first * cells), out + 8 * first * kept * width];
      if (isStreamed || !isHeld) {
        this.#write(from, data.subarray(first * cells, (first + count) * cells), unit);
      } else if (data.length > LARGEST_SHARING) space.kernels.fetchBytes(bytes * count * cells, from);
      if (!leading) multiply(count * kept, from, depth, 1, to);
      for (let i = 0; leading && i < count; i++) {
        multiply(kept, from + bytes * i * cells, 1, kept, to + 8 * i * kept * width);
      }
    }
    tenants.set(space, this.#number);
    [this.#contracted, this.#leading, this.#top] = [factors, leading, end];
    return out;
  }

  /** Makes the Z that leaves `mode` out. */
  isolate(factors: readonly Matrix[], mode: number): this {
    const { rows: length, cols: R } = factors[mode];
    const n = this.#X.rows;
    const sides = [factors.slice(0, this.#split), factors.slice(this.#split)];
    const leading = mode >= this.#split;
    const [own, place] = leading ? [sides[1], mode - this.#split] : [sides[0], mode];
    const partial = this.#partial(sides[Number(!leading)], leading);
    [this.#z, this.#length, this.#rank] = [this.#reserve((n + 1) * length * R), length, R];
    const weights = own.length > 1 ? khatriRao(own.toSpliced(place, 1)) : ones(1, R);
    const before = sizeOf(own.slice(0, place).map(({ rows }) => rows));
    const given = this.#put(weights);
    this.#space.kernels.contractComponents(
      n,
      before,
      length,
      weights.rows / before,
      R,
      this.#widthFor(R),
      partial,
      given,
      this.#z,
    );
    this.#space.view(this.#z + 8 * n * length * R, length * R + OVERRUN).fill(0);
    return this;
  }

  /** S[i, r] = Σ_p Z[i, p, r] U[p, r] */
  scores(U: Matrix): Matrix {
    const n = this.#X.rows;
    this.#begin();
    const [u, out] = [this.#put(U), this.#reserve(n * U.cols)];
    this.#space.kernels.contractComponents(n, 1, 1, U.rows, U.cols, U.cols, this.#z, u, out);
    return this.#take(out, n, U.cols);
  }

  /** The adjoint: b[p, r] = Σ_i Z[i, p, r] T[i, r] */
  loadings(T: Matrix): Matrix {
    this.#begin();
    const [t, out, work] = [this.#put(T), this.#put(zeros(this.#length, T.cols)), this.#reserve(16 * T.cols)];
    this.#space.kernels.addLoadings(T.rows, this.#length, T.cols, this.#z, t, out, work);
    return this.#take(out, this.#length, T.cols);
  }

  /** loadings(scores(U) G) */
  curvature(U: Matrix, G: Matrix): Matrix {
    this.#begin();
    const [u, g, out, work] = [
      this.#put(U),
      this.#put(G),
      this.#reserve(U.data.length),
      this.#reserve(20 * U.cols),
    ];
    this.#space.kernels.curvature(this.#X.rows, U.rows, U.cols, this.#z, u, g, out, work);
    return this.#take(out, U.rows, U.cols);
  }

  /** R × R: Σ_i Z[i, p, ·] Z[i, p, ·]ᵀ, summed over all p unless one is given. */
  gram(p?: number): Matrix {
    const [R, length] = [this.#rank, this.#length];
    this.#begin();
    const out = this.#reserve(R * R);
    const [z, stride, depth] =
      p === undefined ? [this.#z, R, this.#X.rows * length] : [this.#z + 8 * p * R, length * R, this.#X.rows];
    this.#space.kernels.product(R, R, depth, z, 1, stride, z, stride, 1, out, R, true);
    return this.#take(out, R, R);
  }

  #assemble(G: Matrix, ridge: Matrix): Pointer {
    this.#begin();
    const [g, added, a] = [this.#put(G), this.#put(ridge), this.#reserve((this.#length * this.#rank) ** 2)];
    this.#space.kernels.assembleBlock(this.#X.rows, this.#length, this.#rank, this.#z, g, added, a);
    return a;
  }

  /** A[(p, r), (p′, r′)] = G[r, r′] Σ_i Z[i, p, r] Z[i, p′, r′] + ridge[r, r′] 1(p = p′) */
  normalMatrix(G: Matrix, ridge: Matrix): Matrix {
    const [a, size] = [this.#assemble(G, ridge), this.#length * this.#rank];
    this.#space.kernels.mirrorLower(size, a, size);
    return this.#take(a, size, size);
  }

  /** C⁻ᵀ perturbed(C⁻¹ b), with C Cᵀ the normal matrix; null unless that is positive definite. */
  solve(G: Matrix, ridge: Matrix, b: Matrix, perturbed: (W: Matrix) => Matrix): Matrix | null {
    const [a, size] = [this.#assemble(G, ridge), b.data.length];
    const { kernels } = this.#space;
    if (kernels.cholesky(size, a) >= 0) return null;
    const half = this.#put(b);
    kernels.solveLower(size, 1, a, size, 1, half);
    const whole = this.#put(perturbed(this.#take(half, b.rows, b.cols)));
    kernels.solveUpper(size, 1, a, 1, size, whole);
    return this.#take(whole, b.rows, b.cols);
  }
}

const contractions = new WeakMap<Matrix, Contraction[]>();

/** One for each x, whose shape never changes, in each precision. */
export function contractionOf({
  X,
  xShape,
  single = false,
}: Pick<Problem, 'X' | 'xShape' | 'single'>): Contraction {
  const known = contractions.get(X) ?? [];
  contractions.set(X, known);
  return (known[Number(single)] ??= new Contraction(X, xShape, single));
}
