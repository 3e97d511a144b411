// Which views share a row of the dashboard.
import type { View } from './views.ts';

function isNarrow(view: View | undefined): boolean {
  if (!view || view.kind === 'table') return false;
  return !(view.kind === 'choice' ? view.choices[0].plot : view).wide;
}

/** Narrow neighbours pair up. One that is left over moves up beside an earlier one, or else fills its row. */
export function viewRows(views: readonly View[]): View[][] {
  const rows: View[][] = [];
  let open: View[] | undefined;
  for (let k = 0; k < views.length; k++) {
    if (!isNarrow(views[k])) rows.push([views[k]]);
    else if (isNarrow(views[k + 1])) rows.push([views[k], views[++k]]);
    else if (open) {
      open.push(views[k]);
      open = undefined;
    } else rows.push((open = [views[k]]));
  }
  return rows;
}
