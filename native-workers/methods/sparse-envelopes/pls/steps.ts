// Sparse PLS (Chun and Keleş, 2010): each step admits the predictors that pass a threshold, then refits SIMPLS on all admitted.
import { estimatorKernels } from '../../../kernels/estimators.ts';
import { beginCall, copyIn, copyOut, reserve } from '../../../kernels/wasm.ts';
import { subtract } from '../../../linalg/elementwise.ts';
import { leadingColumns, spreadRows } from '../../../linalg/matrices.ts';
import { type Matrix, selectColumns, selectRows } from '../../../linalg/matrix.ts';
import { crossProduct, multiply } from '../../../linalg/multiply.ts';
import { norm, range, zeroVector } from '../../../linalg/vector.ts';
import { type Gram, simplsDirections } from '../../../models/pls/index.ts';

export interface SplsStep {
  readonly active: number[];
  readonly entered: number[];
  /** active × components */
  readonly directions: Matrix;
  /** p × r */
  readonly beta: Matrix;
}

/** All that sparse PLS needs of centred data. */
export interface CrossProducts {
  /** XᵀY */
  readonly cross: Matrix;
  /** The block of XᵀX on the columns `active`, and products with those columns of it. */
  on(active: readonly number[]): { readonly within: Gram; across(B: Matrix): Matrix };
}

/** Through XᵀX when that is the smaller matrix. */
export function crossProductsOf(X: Matrix, Y: Matrix): CrossProducts {
  const gram = X.cols <= X.rows ? crossProduct(X) : null;
  return {
    cross: crossProduct(X, Y),
    on(active) {
      if (gram) {
        const rows = selectRows(gram, active);
        return { within: { square: selectColumns(rows, active) }, across: (B) => crossProduct(rows, B) };
      }
      const F = selectColumns(X, active);
      return { within: { F }, across: (B) => crossProduct(X, multiply(F, B)) };
    },
  };
}

/** The fixed point of c ← soft(Z ZᵀZ Zᵀc) from c = (1, …, 1); for one response, soft(Z). */
function sparseDirection({ rows: p, cols: r, data }: Matrix, eta: number): Float64Array {
  const s = Math.min(p, r);
  beginCall();
  const c = reserve(p);
  estimatorKernels().sparseDirection(p, r, eta, copyIn(data), c, reserve((p + s) * (s + 1)));
  return copyOut(c, zeroVector(p));
}

/** The fits with 1, …, count components. */
export function splsSteps({ cross, on }: CrossProducts, eta: number, count: number): SplsStep[] {
  const steps: SplsStep[] = [];
  const admitted = new Uint8Array(cross.rows);
  const all = range(0, cross.rows);
  let Z = cross;
  let products = on([]);
  /** All the directions of an active set that has stopped growing, since they are nested. */
  let settled: Matrix | undefined;
  for (let k = 1; k <= count; k++) {
    // Once the fit is exact, what is left of Z is rounding error and must admit nothing.
    const c = norm(Z.data) > 1e-12 * norm(cross.data) ? sparseDirection(Z, eta) : zeroVector(cross.rows);
    const entered = all.filter((j) => c[j] !== 0 && !admitted[j]);
    for (const j of entered) admitted[j] = 1;
    const active = all.filter((j) => admitted[j]);
    if (entered.length > 0) products = on(active);
    const { within, across } = products;
    const own = selectRows(cross, active);
    const upTo = (most: number): Matrix => simplsDirections(within, own, Math.min(most, active.length));
    settled = entered.length > 0 ? undefined : (settled ?? upTo(count));
    const directions = settled ? leadingColumns(settled, Math.min(k, settled.cols)) : upTo(k);
    const beta = multiply(directions, crossProduct(directions, own));
    steps.push({ active, entered, directions, beta: spreadRows(beta, active, cross.rows) });
    if (k < count) Z = subtract(cross, across(beta));
  }
  return steps;
}
