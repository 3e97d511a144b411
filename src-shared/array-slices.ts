import type { ArrayView, HeatmapView } from './views.ts';

type Modes = ArrayView['modes'];

/** Where a cell of the row-major values stands in each mode. */
export function cellPositions(modes: Modes, cell: number): number[] {
  const positions = modes.map(() => 0);
  for (let k = modes.length - 1, rest = cell; k >= 0; k--) {
    const { length } = modes[k].categories;
    positions[k] = rest % length;
    rest = Math.floor(rest / length);
  }
  return positions;
}

/** The modes that get a picker. */
export function slicedModes({ modes, shown }: ArrayView): number[] {
  return modes.flatMap(({ categories }, k) => (categories.length > 1 && !shown.includes(k) ? [k] : []));
}

export function sliceCount(view: ArrayView): number {
  return slicedModes(view).reduce((count, k) => count * view.modes[k].categories.length, 1);
}

/** The heat map at the given position in each sliced mode; those of the shown modes are ignored. */
export function sliceOf(view: ArrayView, positions: readonly number[]): HeatmapView {
  const { modes, shown, initial, values, title, marked, hinted, ...common } = view;
  const strides = modes.map((_, k) =>
    modes.slice(k + 1).reduce((size, { categories }) => size * categories.length, 1),
  );
  const sliced = slicedModes(view);
  const offset = sliced.reduce((total, k) => total + positions[k] * strides[k], 0);
  const where = sliced.map((k) => `${modes[k].label} = ${modes[k].categories[positions[k]]}`).join(', ');
  const isInitial = sliced.every((k) => positions[k] === initial[k]);
  const [down, across] = shown;
  return {
    ...common,
    kind: 'heatmap',
    marked: isInitial ? marked : undefined,
    hinted: isInitial ? hinted : undefined,
    title: where ? `${title}: ${where}` : title,
    x: modes[across],
    y: modes[down],
    values: modes[down].categories.map((_, i) =>
      modes[across].categories.map((_, j) => values[offset + i * strides[down] + j * strides[across]]),
    ),
  };
}
