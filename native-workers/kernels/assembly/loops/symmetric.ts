/**
 * For two rows i and i + 1 of a symmetric matrix, right of their diagonal block: subtracts v wᵀ + w vᵀ, then adds their
 * part of the product with x to p. Each pointer stands at column i; `count` further columns, rounded up to a multiple of
 * 4, follow the block. `sums` gets four partial sums of each row's own entry of the product.
 */
// prettier-ignore
export function updateAndMultiply(
  count: i32, upper: usize, lower: usize, v: usize, w: usize, x: usize, p: usize, sums: usize,
): void {
  const vUpper = v128.load64_splat(v);
  const vLower = v128.load64_splat(v, 8);
  const wUpper = v128.load64_splat(w);
  const wLower = v128.load64_splat(w, 8);
  const xUpper = v128.load64_splat(x);
  const xLower = v128.load64_splat(x, 8);
  let upperSum0 = f64x2.splat(0);
  let upperSum1 = upperSum0;
  let lowerSum0 = upperSum0;
  let lowerSum1 = upperSum0;
  for (let j: usize = 16; count > 0; count -= 4, j += 32) {
    const v0 = v128.load(v + j);
    const v1 = v128.load(v + j, 16);
    const w0 = v128.load(w + j);
    const w1 = v128.load(w + j, 16);
    const a0 = f64x2.relaxed_nmadd(wUpper, v0, f64x2.relaxed_nmadd(vUpper, w0, v128.load(upper + j)));
    const a1 = f64x2.relaxed_nmadd(wUpper, v1, f64x2.relaxed_nmadd(vUpper, w1, v128.load(upper + j, 16)));
    const b0 = f64x2.relaxed_nmadd(wLower, v0, f64x2.relaxed_nmadd(vLower, w0, v128.load(lower + j)));
    const b1 = f64x2.relaxed_nmadd(wLower, v1, f64x2.relaxed_nmadd(vLower, w1, v128.load(lower + j, 16)));
    const p0 = f64x2.relaxed_madd(xLower, b0, f64x2.relaxed_madd(xUpper, a0, v128.load(p + j)));
    const p1 = f64x2.relaxed_madd(xLower, b1, f64x2.relaxed_madd(xUpper, a1, v128.load(p + j, 16)));
    const x0 = v128.load(x + j);
    const x1 = v128.load(x + j, 16);
    upperSum0 = f64x2.relaxed_madd(a0, x0, upperSum0);
    upperSum1 = f64x2.relaxed_madd(a1, x1, upperSum1);
    lowerSum0 = f64x2.relaxed_madd(b0, x0, lowerSum0);
    lowerSum1 = f64x2.relaxed_madd(b1, x1, lowerSum1);
    v128.store(upper + j, a0);
    v128.store(upper + j, a1, 16);
    v128.store(lower + j, b0);
    v128.store(lower + j, b1, 16);
    v128.store(p + j, p0);
    v128.store(p + j, p1, 16);
  }
  v128.store(sums, upperSum0);
  v128.store(sums, upperSum1, 16);
  v128.store(sums, lowerSum0, 32);
  v128.store(sums, lowerSum1, 48);
}
