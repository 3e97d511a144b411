// What the spread of a scatter gives: Hotelling's ellipse, and the points that lie apart.
import type { PlotView, Series } from '../views.ts';

const MIN_POINTS = 5;
const ELLIPSE_STEPS = 96;
const MAX_OUTLYING = 5;

/** The mean, and the Cholesky factor [a 0; b c] of the sample covariance. */
interface Spread {
  readonly n: number;
  readonly x: number;
  readonly y: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

function spreadOf(all: readonly Series[]): Spread | undefined {
  let [n, x, y, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (const series of all) {
    for (let i = 0; i < series.x.length; i++) {
      const value = series.y[i];
      if (value === null) continue;
      const dx = series.x[i] - x;
      const dy = value - y;
      const weight = 1 / ++n;
      x += dx * weight;
      y += dy * weight;
      xx += dx * dx * (1 - weight);
      xy += dx * dy * (1 - weight);
      yy += dy * dy * (1 - weight);
    }
  }
  const unexplained = yy - (xy * xy) / xx;
  // Points on a line have no ellipse, and their distances from it are rounding error.
  if (n < MIN_POINTS || !(unexplained > 1e-12 * yy)) return undefined;
  const a = Math.sqrt(xx / (n - 1));
  return { n, x, y, a, b: xy / (n - 1) / a, c: Math.sqrt(unexplained / (n - 1)) };
}

/** T² = 2 (n − 1) / (n − 2) · F(0.95; 2, n − 2), where F(0.95; 2, m) = m (0.05^(−2/m) − 1) / 2. */
const hotellingLimit = (n: number): number => (n - 1) * (0.05 ** (-2 / (n - 2)) - 1);

/** None for fewer than five points, or for points on a line. */
export function ellipseOf(series: Series): Series | undefined {
  const spread = spreadOf([series]);
  if (!spread) return undefined;
  const { n, x, y, a, b, c } = spread;
  const radius = Math.sqrt(hotellingLimit(n));
  const angles = Array.from({ length: ELLIPSE_STEPS + 1 }, (_, step) => (2 * Math.PI * step) / ELLIPSE_STEPS);
  return {
    name: `${series.name}, 95% ellipse`,
    mark: 'ellipse',
    color: series.color,
    shade: series.shade,
    x: angles.map((angle) => x + radius * a * Math.cos(angle)),
    y: angles.map((angle) => y + radius * (b * Math.cos(angle) + c * Math.sin(angle))),
  };
}

/** The chance that normal points get a label at all. */
const LEVEL = 0.05;

/** The z² that one of n standard normal values passes with probability LEVEL: it nearly solves √(2/π) e^(−z²/2) / z = LEVEL / n. */
function squaredLimit(n: number): number {
  const bound = 2 * Math.log(n / LEVEL);
  return bound - Math.log((Math.PI / 2) * (bound - Math.log(bound)));
}

/** By the residual from a curve over an even grid, which is taken to be level beyond its ends. */
function fromCurve({ x: grid, y: heights }: Series, points: Series): (x: number, y: number) => number {
  const last = grid.length - 1;
  const residual = (x: number, y: number): number => {
    const place = Math.min(Math.max((last * (x - grid[0])) / (grid[last] - grid[0]), 0), last);
    const k = Math.min(Math.floor(place), last - 1);
    return y - (k + 1 - place) * (heights[k] ?? NaN) - (place - k) * (heights[k + 1] ?? NaN);
  };
  const n = points.x.length;
  const variance = points.x.reduce((sum, x, i) => sum + residual(x, points.y[i] ?? NaN) ** 2, 0) / n;
  const limit = variance * squaredLimit(n);
  return (x, y) => residual(x, y) ** 2 / limit;
}

/** How far out a point lies; above 1 it is outlying. */
function remoteness(
  { id, series, guides = [] }: PlotView,
  all: readonly Series[],
): ((x: number, y: number) => number) | undefined {
  const [across, up] = (['x', 'y'] as const).map((side) => guides.find(({ axis }) => axis === side)?.at ?? 0);
  if (across > 0 && up > 0) return (x, y) => Math.max(x / across, y / up);
  if (id === 'quantiles') {
    // Sorted points lie along a line, so only the residual counts.
    const limit = squaredLimit(all[0].x.length);
    return (_, y) => (y * y) / limit;
  }
  const curves = series.filter(({ mark }) => mark === 'line');
  if (curves.length === 1 && all.length === 1) return fromCurve(curves[0], all[0]);
  const spread = spreadOf(all);
  if (!spread) return undefined;
  // n d² / (n − 1)² has the Beta(1, (n − 3) / 2) distribution, and passes this limit with probability LEVEL / n.
  const { n } = spread;
  const limit = ((n - 1) ** 2 / n) * (1 - (LEVEL / n) ** (2 / (n - 3)));
  return (x, y) => {
    const u = (x - spread.x) / spread.a;
    const v = (y - spread.y - spread.b * u) / spread.c;
    return (u * u + v * v) / limit;
  };
}

/**
 * For each of the series, the positions of its points among the five most outlying: beyond the plot's limits where it
 * has one on each axis, by their residual in a quantile plot or around a curve, and otherwise by their Mahalanobis distance from the centre of all the points.
 */
export function outlyingPoints(plot: PlotView, all: readonly Series[]): number[][] {
  const measure = remoteness(plot, all);
  let worst: { series: Series; i: number; distance: number }[] = [];
  for (const series of measure ? all : []) {
    for (let i = 0; i < series.x.length; i++) {
      const y = series.y[i];
      const distance = (y !== null && measure?.(series.x[i], y)) || 0;
      if (distance <= (worst[MAX_OUTLYING - 1]?.distance ?? 1)) continue;
      worst = [...worst, { series, i, distance }]
        .sort((p, q) => q.distance - p.distance)
        .slice(0, MAX_OUTLYING);
    }
  }
  return all.map((series) => worst.filter((point) => point.series === series).map(({ i }) => i));
}
