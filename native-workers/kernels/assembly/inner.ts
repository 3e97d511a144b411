// The module of `loops/`, documented there, which the host supplies under the name of this file.

/** The columns of a strip. */
export const STRIP = 16;

// prettier-ignore
export declare function multiplyPanel(
  rows: i32, depth: i32, alpha: f64, keep: i32,
  a: usize, aGroup: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize, cRow: usize,
): void;
// prettier-ignore
export declare function multiplyNarrowPanel(
  rows: i32, depth: i32, alpha: f64, keep: i32,
  a: usize, aGroup: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize, cRow: usize,
): void;
export declare function rotateStrip(count: i32, turns: usize, row: usize): void;
export declare function reflectStrip(count: i32, v: usize, next: usize, tau: f64, w: usize, row: usize): void;
// prettier-ignore
export declare function updateAndMultiply(
  count: i32, upper: usize, lower: usize, v: usize, w: usize, x: usize, p: usize, sums: usize,
): void;
// prettier-ignore
export declare function gaussianWeights(
  count: i32, k: i32, centre: usize, points: usize, stride: usize, rate: f64, offset: f64, table: usize, out: usize,
): void;
// prettier-ignore
export declare function multiplyShortTile(depth: i32, a: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize): void;
// prettier-ignore
export declare function multiplyTallTile(depth: i32, a: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize): void;
export declare function stepWeights(count: i32, g: usize, v: usize, w: usize, rate: f32, table: usize): void;
// prettier-ignore
export declare function activateUnits(
  count: i32, sums: usize, out: usize, outRow: usize, floor: f32, boost: f32, threshold: u32, key: u32, keyStep: u32, table: usize,
): void;
