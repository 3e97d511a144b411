// A method describes its fit to the matrices that it was given. What happened around it is added here.
import type { Dashboard } from '../../../src-shared/views.ts';
import { quotedList, sentences } from '../../../src-shared/wording.ts';
import type { Facts } from '../../data/design/facts.ts';
import type { Codings, FitDesign } from '../../data/design/inputs.ts';
import { withLabels } from './labels.ts';
import { withScoreVariance } from './scores.ts';
import type { TestViews } from './test-views.ts';

const ORIGINAL_UNITS = /(the|their|its) original units/g;
const RESAMPLED_ROWS = /resamples (of (\(x, y\) pairs|[\w ]*?(rows|residuals|residual \w+))|within classes)/g;

/** The sentence on units, where the recipe scales a column. */
function unitsOf(codings: Codings): string | undefined {
  const scaled = (keys: readonly string[]): string[] =>
    keys.flatMap(
      (key) => codings[key]?.columns.filter(({ scaling }) => scaling).map(({ name }) => name) ?? [],
    );
  const responses = scaled(['y']);
  if (responses.length > 0) {
    return `The recipe scales the response ${quotedList(responses, 4)}, so coefficients, fitted values and cross-validated errors are in scaled units. Predictions and test errors are in the units of the file.`;
  }
  return scaled(Object.keys(codings)).length > 0
    ? 'The recipe scales predictors, so their coefficients are for one scaled unit, and not one unit of the file.'
    : undefined;
}

/** To a method, the units that it was given are the original ones. */
function inOtherUnits(dashboard: Dashboard, units: string, responsesToo = false): Dashboard {
  const corrected = (text: string): string => text.replace(ORIGINAL_UNITS, units);
  return {
    ...dashboard,
    figures: dashboard.figures.map((figure) =>
      responsesToo &&
      /RMSE|error(?! rate)/i.test(figure.label) &&
      !/%|×/.test(figure.value) &&
      !/ratio|gain/i.test(figure.label)
        ? { ...figure, note: [figure.note, 'in scaled units'].filter(Boolean).join('; ') }
        : figure,
    ),
    views: dashboard.views.map((view) => (view.note ? { ...view, note: corrected(view.note) } : view)),
    methodsParagraph: corrected(dashboard.methodsParagraph),
  };
}

/** The facts about the data as notes, and at the head of the methods paragraph. A loss of most rows leads the summary. */
export function withFacts(dashboard: Dashboard, { notes, story, loss }: Facts): Dashboard {
  return {
    ...dashboard,
    summary: sentences(loss?.slice(0, loss.indexOf('. ') + 1), dashboard.summary),
    notes: [...notes, ...(dashboard.notes ?? [])],
    methodsParagraph: sentences(...story, dashboard.methodsParagraph),
  };
}

export function completeDashboard(own: Dashboard, design: FitDesign, test?: TestViews): Dashboard {
  const { codings, settled } = design;
  const units = unitsOf(codings);
  const isTransformed = Object.values(codings).some(({ replay }) => replay !== undefined);
  const prepared = isTransformed ? inOtherUnits(own, 'the units of the prepared data') : own;
  const scaled = units
    ? inOtherUnits(
        own,
        'the units that the recipe scaled to',
        codings.y?.columns.some(({ scaling }) => scaling),
      )
    : prepared;
  const paragraph = settled.groups
    ? scaled.methodsParagraph.replace(RESAMPLED_ROWS, 'resamples of whole groups')
    : scaled.methodsParagraph;
  // The test set follows the method's first two plots, or its leading run of views if that is shorter or of tables.
  const opensWithTable = scaled.views[0]?.kind === 'table';
  const leading = scaled.views.findIndex(
    ({ kind }, k) => (kind === 'table') !== opensWithTable || (k === 2 && !opensWithTable),
  );
  const views = scaled.views.toSpliced(
    leading < 0 ? scaled.views.length : leading,
    0,
    ...(test?.views ?? []),
  );
  const dashboard = {
    summary: sentences(scaled.summary, test?.summary),
    figures: [...scaled.figures, ...(test?.figures ?? [])],
    notes: [...(own.notes ?? []), ...(units ? [units] : [])],
    views: withLabels(withScoreVariance(views, design.inputs.x), settled.label),
    methodsParagraph: sentences(paragraph, units),
  };
  return withFacts(dashboard, design);
}
