import { gemm } from './gemm';
import { at, axpy, dot, get, scale, set } from './vector';

// T is n × n with a stride per row and per column, one of them 1, so a transposed factor needs no copy. B is n × k and becomes X.
const BLOCK = 24;

/** For one right side, by rows of T or by columns, whichever are contiguous. */
function solveVector(n: i32, t: usize, tRow: i32, tCol: i32, b: usize, lower: bool): void {
  for (let step = 0; step < n; step++) {
    const i = lower ? step : n - 1 - step;
    const pivot = get(t, i * (tRow + tCol));
    if (tCol == 1) {
      const known = lower ? 0 : i + 1;
      set(b, i, (get(b, i) - dot(step, at(t, i * tRow + known), at(b, known))) / pivot);
    } else {
      const unknown = lower ? i + 1 : 0;
      set(b, i, get(b, i) / pivot);
      axpy(n - 1 - step, -get(b, i), at(t, i * tCol + unknown), at(b, unknown));
    }
  }
}

/** Solves T X = B for a lower triangular T. */
export function solveLower(n: i32, k: i32, t: usize, tRow: i32, tCol: i32, b: usize): void {
  if (k == 1) return solveVector(n, t, tRow, tCol, b, true);
  for (let first = 0; first < n; first += BLOCK) {
    const end = min(first + BLOCK, n);
    gemm(end - first, k, first, -1, at(t, first * tRow), tRow, tCol, b, k, 1, at(b, first * k), k, false);
    for (let i = first; i < end; i++) {
      const row = at(b, i * k);
      for (let j = first; j < i; j++) axpy(k, -get(t, i * tRow + j * tCol), at(b, j * k), row);
      scale(k, 1 / get(t, i * tRow + i * tCol), row);
    }
  }
}

/** Solves T X = B for an upper triangular T. */
export function solveUpper(n: i32, k: i32, t: usize, tRow: i32, tCol: i32, b: usize): void {
  if (k == 1) return solveVector(n, t, tRow, tCol, b, false);
  for (let end = n; end > 0; end -= BLOCK) {
    const first = max(end - BLOCK, 0);
    const right = at(t, first * tRow + end * tCol);
    gemm(end - first, k, n - end, -1, right, tRow, tCol, at(b, end * k), k, 1, at(b, first * k), k, false);
    for (let i = end - 1; i >= first; i--) {
      const row = at(b, i * k);
      for (let j = i + 1; j < end; j++) axpy(k, -get(t, i * tRow + j * tCol), at(b, j * k), row);
      scale(k, 1 / get(t, i * tRow + i * tCol), row);
    }
  }
}
