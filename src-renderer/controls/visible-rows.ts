interface RowWindow {
  readonly first: number;
  readonly end: number;
}

const OVERSCAN = 6;

/** The rows of a long list that are worth drawing, when each is `rowHeight` pixels high. */
export function visibleRows(
  count: number,
  rowHeight: number,
  scrollTop: number,
  viewHeight: number,
): RowWindow {
  const end = Math.min(Math.ceil((scrollTop + viewHeight) / rowHeight) + OVERSCAN, count);
  return { first: Math.min(Math.max(Math.floor(scrollTop / rowHeight) - OVERSCAN, 0), end), end };
}
