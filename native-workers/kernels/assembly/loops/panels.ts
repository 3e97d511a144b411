// C = alpha A B, added to C where `keep` is −1 and replacing it where `keep` is 0, for a B of 8 or 4 columns.
// The rows of A come in groups of four. Every entry is summed in the same order, so all variants agree to the bit.

function addFour(c: usize, alpha: f64, keep: i32, low: v128, high: v128): void {
  const factor = f64x2.splat(alpha);
  const mask = i32x4.splat(keep);
  const first = f64x2.relaxed_madd(factor, low, v128.and(v128.load(c), mask));
  const second = f64x2.relaxed_madd(factor, high, v128.and(v128.load(c, 16), mask));
  v128.store(c, first);
  v128.store(c, second, 16);
}

function addEight(c: usize, alpha: f64, keep: i32, s0: v128, s1: v128, s2: v128, s3: v128): void {
  inline.always(addFour(c, alpha, keep, s0, s1));
  inline.always(addFour(c + 32, alpha, keep, s2, s3));
}

/** 8 columns, in tiles of 4 rows: eight 256-bit sums, enough to keep two multipliers busy. */
// prettier-ignore
export function multiplyPanel(
  rows: i32, depth: i32, alpha: f64, keep: i32,
  a: usize, aGroup: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize, cRow: usize,
): void {
  for (; rows > 0; rows -= 4, a += aGroup, c += 4 * cRow) {
    // Past the last row, that row is read again and its sums are dropped.
    const second = aRow * min(1, rows - 1);
    const third = aRow * min(2, rows - 1);
    const fourth = aRow * min(3, rows - 1);
    let c00 = f64x2.splat(0);
    let c01 = c00;
    let c02 = c00;
    let c03 = c00;
    let c10 = c00;
    let c11 = c00;
    let c12 = c00;
    let c13 = c00;
    let c20 = c00;
    let c21 = c00;
    let c22 = c00;
    let c23 = c00;
    let c30 = c00;
    let c31 = c00;
    let c32 = c00;
    let c33 = c00;
    for (let k = depth, left = a, right = b; k > 0; k--, left += aCol, right += bRow) {
      const b0 = v128.load(right);
      const b1 = v128.load(right, 16);
      const b2 = v128.load(right, 32);
      const b3 = v128.load(right, 48);
      const a0 = v128.load64_splat(left);
      c00 = f64x2.relaxed_madd(a0, b0, c00);
      c01 = f64x2.relaxed_madd(a0, b1, c01);
      c02 = f64x2.relaxed_madd(a0, b2, c02);
      c03 = f64x2.relaxed_madd(a0, b3, c03);
      const a1 = v128.load64_splat(left + second);
      c10 = f64x2.relaxed_madd(a1, b0, c10);
      c11 = f64x2.relaxed_madd(a1, b1, c11);
      c12 = f64x2.relaxed_madd(a1, b2, c12);
      c13 = f64x2.relaxed_madd(a1, b3, c13);
      const a2 = v128.load64_splat(left + third);
      c20 = f64x2.relaxed_madd(a2, b0, c20);
      c21 = f64x2.relaxed_madd(a2, b1, c21);
      c22 = f64x2.relaxed_madd(a2, b2, c22);
      c23 = f64x2.relaxed_madd(a2, b3, c23);
      const a3 = v128.load64_splat(left + fourth);
      c30 = f64x2.relaxed_madd(a3, b0, c30);
      c31 = f64x2.relaxed_madd(a3, b1, c31);
      c32 = f64x2.relaxed_madd(a3, b2, c32);
      c33 = f64x2.relaxed_madd(a3, b3, c33);
    }
    inline.always(addEight(c, alpha, keep, c00, c01, c02, c03));
    if (rows > 1) inline.always(addEight(c + cRow, alpha, keep, c10, c11, c12, c13));
    if (rows > 2) inline.always(addEight(c + 2 * cRow, alpha, keep, c20, c21, c22, c23));
    if (rows > 3) inline.always(addEight(c + 3 * cRow, alpha, keep, c30, c31, c32, c33));
  }
}

/** 4 columns, in tiles of 8 rows; `rows` is a multiple of 8. */
// prettier-ignore
export function multiplyNarrowPanel(
  rows: i32, depth: i32, alpha: f64, keep: i32,
  a: usize, aGroup: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize, cRow: usize,
): void {
  for (; rows > 0; rows -= 8, a += 2 * aGroup, c += 8 * cRow) {
    let c00 = f64x2.splat(0);
    let c01 = c00;
    let c10 = c00;
    let c11 = c00;
    let c20 = c00;
    let c21 = c00;
    let c30 = c00;
    let c31 = c00;
    let c40 = c00;
    let c41 = c00;
    let c50 = c00;
    let c51 = c00;
    let c60 = c00;
    let c61 = c00;
    let c70 = c00;
    let c71 = c00;
    for (let k = depth, left = a, right = b; k > 0; k--, left += aCol, right += bRow) {
      const b0 = v128.load(right);
      const b1 = v128.load(right, 16);
      const a0 = v128.load64_splat(left);
      c00 = f64x2.relaxed_madd(a0, b0, c00);
      c01 = f64x2.relaxed_madd(a0, b1, c01);
      const a1 = v128.load64_splat(left + aRow);
      c10 = f64x2.relaxed_madd(a1, b0, c10);
      c11 = f64x2.relaxed_madd(a1, b1, c11);
      const a2 = v128.load64_splat(left + 2 * aRow);
      c20 = f64x2.relaxed_madd(a2, b0, c20);
      c21 = f64x2.relaxed_madd(a2, b1, c21);
      const a3 = v128.load64_splat(left + 3 * aRow);
      c30 = f64x2.relaxed_madd(a3, b0, c30);
      c31 = f64x2.relaxed_madd(a3, b1, c31);
      const a4 = v128.load64_splat(left + aGroup);
      c40 = f64x2.relaxed_madd(a4, b0, c40);
      c41 = f64x2.relaxed_madd(a4, b1, c41);
      const a5 = v128.load64_splat(left + aGroup + aRow);
      c50 = f64x2.relaxed_madd(a5, b0, c50);
      c51 = f64x2.relaxed_madd(a5, b1, c51);
      const a6 = v128.load64_splat(left + aGroup + 2 * aRow);
      c60 = f64x2.relaxed_madd(a6, b0, c60);
      c61 = f64x2.relaxed_madd(a6, b1, c61);
      const a7 = v128.load64_splat(left + aGroup + 3 * aRow);
      c70 = f64x2.relaxed_madd(a7, b0, c70);
      c71 = f64x2.relaxed_madd(a7, b1, c71);
    }
    inline.always(addFour(c, alpha, keep, c00, c01));
    inline.always(addFour(c + cRow, alpha, keep, c10, c11));
    inline.always(addFour(c + 2 * cRow, alpha, keep, c20, c21));
    inline.always(addFour(c + 3 * cRow, alpha, keep, c30, c31));
    inline.always(addFour(c + 4 * cRow, alpha, keep, c40, c41));
    inline.always(addFour(c + 5 * cRow, alpha, keep, c50, c51));
    inline.always(addFour(c + 6 * cRow, alpha, keep, c60, c61));
    inline.always(addFour(c + 7 * cRow, alpha, keep, c70, c71));
  }
}

/** 4 columns, in tiles of 4 rows, for when there are only sixteen 128-bit registers. */
// prettier-ignore
export function multiplyNarrowPanelInHalves(
  rows: i32, depth: i32, alpha: f64, keep: i32,
  a: usize, aGroup: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize, cRow: usize,
): void {
  for (; rows > 0; rows -= 4, a += aGroup, c += 4 * cRow) {
    // Past the last row, that row is read again and its sums are dropped.
    const second = aRow * min(1, rows - 1);
    const third = aRow * min(2, rows - 1);
    const fourth = aRow * min(3, rows - 1);
    let c00 = f64x2.splat(0);
    let c01 = c00;
    let c10 = c00;
    let c11 = c00;
    let c20 = c00;
    let c21 = c00;
    let c30 = c00;
    let c31 = c00;
    for (let k = depth, left = a, right = b; k > 0; k--, left += aCol, right += bRow) {
      const b0 = v128.load(right);
      const b1 = v128.load(right, 16);
      const a0 = v128.load64_splat(left);
      c00 = f64x2.relaxed_madd(a0, b0, c00);
      c01 = f64x2.relaxed_madd(a0, b1, c01);
      const a1 = v128.load64_splat(left + second);
      c10 = f64x2.relaxed_madd(a1, b0, c10);
      c11 = f64x2.relaxed_madd(a1, b1, c11);
      const a2 = v128.load64_splat(left + third);
      c20 = f64x2.relaxed_madd(a2, b0, c20);
      c21 = f64x2.relaxed_madd(a2, b1, c21);
      const a3 = v128.load64_splat(left + fourth);
      c30 = f64x2.relaxed_madd(a3, b0, c30);
      c31 = f64x2.relaxed_madd(a3, b1, c31);
    }
    addFour(c, alpha, keep, c00, c01);
    if (rows > 1) addFour(c + cRow, alpha, keep, c10, c11);
    if (rows > 2) addFour(c + 2 * cRow, alpha, keep, c20, c21);
    if (rows > 3) addFour(c + 3 * cRow, alpha, keep, c30, c31);
  }
}

// prettier-ignore
export function multiplyPanelInHalves(
  rows: i32, depth: i32, alpha: f64, keep: i32,
  a: usize, aGroup: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize, cRow: usize,
): void {
  multiplyNarrowPanelInHalves(rows, depth, alpha, keep, a, aGroup, aRow, aCol, b, bRow, c, cRow);
  multiplyNarrowPanelInHalves(rows, depth, alpha, keep, a, aGroup, aRow, aCol, b + 32, bRow, c + 32, cRow);
}
