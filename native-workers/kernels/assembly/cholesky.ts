import { gemm } from './gemm';
import { at, dot, get, set } from './vector';

const PANEL = 24;

/** Overwrites A (n × n, lower triangle read) with L, A = L Lᵀ. Returns −1, or the row whose pivot is not positive. */
export function cholesky(n: i32, a: usize): i32 {
  for (let first = 0; first < n; first += PANEL) {
    const end = min(first + PANEL, n);
    const done = at(a, first * n);
    gemm(n - first, end - first, first, -1, done, n, 1, done, 1, n, at(done, first), n, false);
    for (let j = first; j < end; j++) {
      const pivotRow = at(a, j * n + first);
      const width = j - first;
      const pivot = get(pivotRow, width) - dot(width, pivotRow, pivotRow);
      if (!(pivot > 0 && pivot < Infinity)) return j;
      const root = sqrt(pivot);
      set(pivotRow, width, root);
      for (let i = j + 1; i < n; i++) {
        const row = at(a, i * n + first);
        set(row, width, (get(row, width) - dot(width, row, pivotRow)) / root);
      }
    }
  }
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) set(a, i * n + j, 0);
  }
  return -1;
}
