import { formatNumber, formatPercent } from '../../../../src-shared/format.ts';
import type { KeyFigure, PlotView, TableView, View } from '../../../../src-shared/views.ts';
import { counted, formatCount, listed, sentences } from '../../../../src-shared/wording.ts';
import { couldBeChance } from '../../../definition/chance.ts';
import { describeFolds } from '../../../definition/common-options.ts';
import type { DashboardDraft, Fitted } from '../../../definition/define-method.ts';
import type { Variables } from '../../../definition/variables.ts';
import { row } from '../../../linalg/matrix.ts';
import { descendingOrder, gather } from '../../../linalg/vector.ts';
import {
  describePermutations,
  permutationFigures,
  permutationPlot,
  permutationSentence,
} from '../../../models/pls/index.ts';
import { type Classes, classesOf } from '../../../stats/classes.ts';
import { plot } from '../../../views/choice.ts';
import { classErrorTable, confusionMap, rocPlot, scoresByClass } from '../../../views/classification.ts';
import { selectionPlot, selectionTable } from '../../../views/selection.ts';
import { coefficientTable, interceptTable } from '../../../views/tables.ts';
import { settingFigure } from '../../../views/wording.ts';
import { componentAxes, detailTables, importancePlot, outlierPlot, SHARES_ON_AXES } from '../shared-views.ts';
import type { DiscriminantModel, DiscriminantValues } from './fit.ts';
import type { DiscriminantOptions } from './options.ts';

const MAX_IMPORTANT = 20;

type Fit = Fitted<{ x: Variables; y: Variables }, DiscriminantOptions, DiscriminantModel, DiscriminantValues>;

function summaryOf({ inputs: { x, y }, values }: Fit): string {
  const { classes, validation, active, scores } = values;
  const guessing = 1 - 1 / classes.length;
  const isBetter =
    validation.balancedErrorRate < guessing &&
    !couldBeChance(values.overall) &&
    !(values.permutation && values.permutation.pValue > 0.05);
  const leading = descendingOrder(values.vip)
    .slice(0, Math.min(3, active.length))
    .map((j) => x.names[j]);
  const used =
    active.length < x.names.length
      ? `${formatCount(active.length)} of the ${formatCount(x.names.length)} predictors`
      : counted(x.names.length, 'predictor');
  return sentences(
    `On held-out rows, ${y.names[0]} is misclassified in ${formatPercent(validation.balancedErrorRate)} of cases, averaged over its ${classes.length} classes; guessing would give ${formatPercent(guessing)}.`,
    validation.balancedErrorRate >= guessing && 'The model is no better than guessing.',
    permutationSentence(values.permutation),
    `The model has ${counted(scores.cols, 'component')} of ${used}${isBetter ? `, among which ${listed(leading)} ${leading.length > 1 ? 'weigh' : 'weighs'} most` : ''}.`,
  );
}

function figuresOf({ options, values: { validation, scores, permutation, classes } }: Fit): KeyFigure[] {
  return [
    {
      label: 'Balanced error',
      value: formatPercent(validation.balancedErrorRate),
      note: `held out; guessing gives ${formatPercent(1 - 1 / classes.length)}`,
    },
    { label: 'AUC', value: formatNumber(validation.auc, 3), note: 'held out; guessing gives 0.5' },
    settingFigure('Components', scores.cols, options.u === 'auto' && 'cv'),
    ...permutationFigures(permutation),
  ];
}

function scoresPlot(values: DiscriminantValues, classes: Classes, rowNumbers: readonly number[]): View {
  const note =
    'These are the fitted rows, whose classes separate even in pure noise. Judge the model by its held-out error.';
  const heading = { id: 'scores-plot', title: 'Scores', note: `${note} ${SHARES_ON_AXES}` };
  return plot(heading, scoresByClass(componentAxes(values), classes, rowNumbers));
}

function largestImportances({ vip }: DiscriminantValues, names: readonly string[]): PlotView {
  const order = descendingOrder(vip)
    .filter((j) => vip[j] > 0)
    .slice(0, MAX_IMPORTANT);
  const scope =
    order.length < names.length ? `The ${order.length} largest of ${formatCount(names.length)}. ` : '';
  return importancePlot(
    gather(vip, order),
    order.map((j) => names[j]),
    scope,
  );
}

function tuningViews({
  selection,
  selectionTable: table,
  scores,
}: DiscriminantValues): [PlotView?, TableView?] {
  if (!selection || !table) return [];
  const note =
    'The smallest of these errors flatters the model, since it was chosen for being small. Report the held-out error above.';
  const { u, keep, cvError } = selection;
  const curves = keep.map((kept, k) => ({
    name: counted(kept, 'predictor'),
    dimensions: u,
    values: row(cvError, k),
  }));
  const drawn = selectionPlot({
    yLabel: 'Balanced error',
    symbol: 'u',
    noun: 'Components',
    chosen: scores.cols,
    curves,
    note,
  });
  const labels = { Predictors: keep.flatMap((kept) => u.map(() => kept)), Components: keep.flatMap(() => u) };
  return [
    { ...drawn, y: { ...drawn.y, percent: true } },
    selectionTable({ chosen: table.chosen, note, detail: true }, labels, [
      { label: 'Balanced error', values: cvError.data, format: 'percent' },
    ]),
  ];
}

function methodsParagraph({ inputs: { x }, options, values }: Fit): string {
  const { rows, cols } = x.matrix;
  const tuned = [
    options.u === 'auto' && 'the number of components',
    options.keep === 'auto' && 'the number of predictors in each component',
  ]
    .filter(Boolean)
    .join(' and ');
  return sentences(
    `${options.keep === null ? 'Partial' : 'Sparse partial'} least squares discriminant analysis (Barker and Rayens, 2003${options.keep === null ? '' : '; Lê Cao, Boitard and Besse, 2011'}) with ${counted(values.scores.cols, 'component')} was fitted by NIPALS to ${counted(rows, 'row')} and ${counted(cols, 'predictor')}, which were centred${options.scale ? ' and scaled to unit variance' : ' but not scaled'}.`,
    options.rule === 'centroid'
      ? 'A row was given the class whose centroid of predicted indicators was nearest.'
      : 'A row was given the class with the largest predicted indicator.',
    values.selection && `Cross-validation of the balanced error chose ${tuned}.`,
    `The balanced error was estimated by ${describeFolds(rows, options)}, stratified by class, with ${values.selection ? 'that choice repeated by an inner cross-validation' : 'the whole fit repeated'} in each fold.`,
    describePermutations(values.permutation, 'the whole validation'),
    'Class probabilities were calibrated on the held-out rows by a single scale factor, a rule that is Subspace’s own.',
  );
}

export function discriminantDashboard(fit: Fit): DashboardDraft {
  const {
    inputs: { x, y },
    options,
    model,
    values,
  } = fit;
  const { confusion } = values.validation;
  const counts = sentences(
    'Each row was classified by a model that had not seen it.',
    options.repeats > 1 && 'The counts add up over the repeats.',
  );
  const [tuningPlot, tuningTable] = tuningViews(values);
  return {
    summary: summaryOf(fit),
    figures: figuresOf(fit),
    views: [
      confusionMap(
        { id: 'confusion', title: 'Held-out confusion matrix', note: counts },
        values.classes,
        confusion,
      ),
      rocPlot(
        { id: 'roc', title: 'Held-out ROC curves', note: 'Each class against the others.' },
        model.curves,
      ),
      permutationPlot(values.permutation, 'Held-out balanced error', true),
      scoresPlot(values, classesOf(y), x.rowNumbers),
      largestImportances(values, x.names),
      tuningPlot,
      outlierPlot(values, x.rowNumbers),
      classErrorTable(
        { id: 'class-errors', title: 'Held-out errors by class', note: counts },
        values.classes,
        confusion,
      ),
      tuningTable,
      coefficientTable(
        {
          id: 'coefficients',
          title: 'Coefficient table',
          note: 'The regression of each class’s 0/1 indicator on the predictors.',
          detail: true,
        },
        { predictors: x.names, responses: values.classes },
        [{ label: 'Estimate', values: values.beta }],
      ),
      { ...interceptTable(values.classes, values.intercept), detail: true },
      ...detailTables(values, x),
    ],
    methodsParagraph: methodsParagraph(fit),
  };
}
