/** 4 rows of 8: the result of the last `multiplyTile`. */
export const TILE = memory.data(128, 64);

export function at(base: usize, index: i32): usize {
  return base + ((index as usize) << 2);
}

/** TILE = A (4 × depth, with a stride per row and per column) times B (depth × 8, with a stride per row). */
export function multiplyTile(depth: i32, a: usize, aRow: i32, aCol: i32, b: usize, bRow: i32): void {
  let c00 = f32x4.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  const second = at(0, aRow);
  const third = at(0, 2 * aRow);
  const fourth = at(0, 3 * aRow);
  const aStep = at(0, aCol);
  const bStep = at(0, bRow);
  const end = b + bStep * depth;
  do {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    const a0 = v128.load32_splat(a);
    c00 = f32x4.relaxed_madd(a0, b0, c00);
    c01 = f32x4.relaxed_madd(a0, b1, c01);
    const a1 = v128.load32_splat(a + second);
    c10 = f32x4.relaxed_madd(a1, b0, c10);
    c11 = f32x4.relaxed_madd(a1, b1, c11);
    const a2 = v128.load32_splat(a + third);
    c20 = f32x4.relaxed_madd(a2, b0, c20);
    c21 = f32x4.relaxed_madd(a2, b1, c21);
    const a3 = v128.load32_splat(a + fourth);
    c30 = f32x4.relaxed_madd(a3, b0, c30);
    c31 = f32x4.relaxed_madd(a3, b1, c31);
    a += aStep;
    b += bStep;
  } while (b < end);
  v128.store(TILE, c00);
  v128.store(TILE, c01, 16);
  v128.store(TILE, c10, 32);
  v128.store(TILE, c11, 48);
  v128.store(TILE, c20, 64);
  v128.store(TILE, c21, 80);
  v128.store(TILE, c30, 96);
  v128.store(TILE, c31, 112);
}
