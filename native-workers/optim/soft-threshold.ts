/** The proximal step of the lasso: `value` moved towards 0 by `cut`, and no further. */
export function softThreshold(value: number, cut: number): number {
  if (value > cut) return value - cut;
  return value < -cut ? value + cut : 0;
}
