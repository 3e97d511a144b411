// Which views a dashboard opens with. A method lists the views that answer its question first.
import type { View } from './views.ts';

const MAX_PLOTS = 4;
const MAX_TABLES = 2;
/** Folding away fewer than this would save nothing. */
const MIN_FOLDED = 2;

/** By id: checks of the fit and of the search for it, and figures that a leading view shows too. */
const SUPPORTING = new Set([
  ...[
    'residuals',
    'quantiles',
    'bootstrap',
    'bootstrap-plot',
    'rotation',
    'principal-scores',
    'sample-means',
  ],
  ...['convergence', 'objective', 'trace', 'starts', 'weights', 'frame', 'selection', 'intercepts'],
  ...['basis', 'bases', 'response-basis', 'predictor-basis', 'response-variances', 'predictor-variances'],
  ...['variance-plot', 'lower-limits', 'upper-limits', 'standard-errors'],
]);

/** Along each mode: the errors' correlations, and means that are of use only where the other modes share one unit. */
const OF_MODES = /^(correlations|margin)-/;

/** Never folded: what the user asked for (a hypothesis, a test set, new rows), and the plots that show odd rows. */
const ALWAYS_SHOWN = /^(test$|test-|new-|predictions$|scores-plot$|outliers$)/;

export function foldedViews(views: readonly View[]): { leading: View[]; folded: View[] } {
  const isDetail = (view: View): boolean => view.kind === 'table' && view.detail === true;
  const candidates = views.filter(
    (view) =>
      !SUPPORTING.has(view.id) && !OF_MODES.test(view.id) && !ALWAYS_SHOWN.test(view.id) && !isDetail(view),
  );
  const first = [
    ...candidates.filter(({ kind }) => kind !== 'table').slice(0, MAX_PLOTS),
    ...candidates.filter(({ kind }) => kind === 'table').slice(0, MAX_TABLES),
  ];
  // "Loadings: row" and "Loadings: column" are read together.
  const familyOf = ({ title }: View): string | undefined => /^(.+?): /.exec(title)?.[1];
  const families = first.flatMap((view) => familyOf(view) ?? []);
  const chosen = new Set([
    ...first,
    ...candidates.filter((view) => view.id === 'coefficients' || families.includes(familyOf(view) ?? '')),
    ...views.filter(({ id }) => ALWAYS_SHOWN.test(id)),
  ]);
  const folded = views.filter((view) => !chosen.has(view));
  return folded.length < MIN_FOLDED || chosen.size === 0
    ? { leading: [...views], folded: [] }
    : { leading: views.filter((view) => chosen.has(view)), folded };
}
