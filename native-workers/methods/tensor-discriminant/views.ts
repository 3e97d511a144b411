import { formatPercent } from '../../../src-shared/format.ts';
import type { View } from '../../../src-shared/views.ts';
import { shiftRows } from '../../linalg/elementwise.ts';
import { entry, type Matrix } from '../../linalg/matrix.ts';
import { multiply } from '../../linalg/multiply.ts';
import { lowestBy, range } from '../../linalg/vector.ts';
import { shapeText } from '../common/cells.ts';
import {
  bestClasses,
  classesOf,
  confusionOf,
  errorRate,
  knownClassesOf,
  softmaxRows,
} from '../common/classes.ts';
import { fisherDirections } from '../common/fisher.ts';
import type { Assessment, DashboardDraft, DraftViews } from '../definition/define-method.ts';
import { arrayView, correlationMaps, modeLoadings, modeLoadingsTable } from '../views/arrays.ts';
import { plot } from '../views/choice.ts';
import {
  classErrorTable,
  confusionMap,
  leadingAxes,
  rocCurve,
  rocPlot,
  scoresByClass,
} from '../views/classification.ts';
import { criterionViews, dimensionGrid, sequentialBicPlot } from '../views/grids.ts';
import { selectionTable } from '../views/selection.ts';
import { columnsOf, rowTable, table } from '../views/tables.ts';
import { type DiscriminantInputs, newLogPosteriors, type Plan } from './fit.ts';
import { logPosteriors, scoreMoments } from './rule.ts';
import { type DiscriminantFit, ESTIMATOR_NAMES, figuresOf, methodsParagraph, summaryOf } from './wording.ts';

const logOddsOf = (scores: Matrix): number[] =>
  range(0, scores.rows).map((i) => entry(scores, i, 1) - entry(scores, i, 0));

/** `prefix` begins the ids. The ROC curve needs two classes, both present. */
function performanceViews(
  prefix: string,
  note: string,
  labels: readonly string[],
  confusion: Matrix,
  odds?: { classes: readonly number[]; logOdds: number[] },
) {
  const hasRoc = odds && labels.length === 2 && new Set(odds.classes).size === 2;
  const roc =
    hasRoc &&
    rocCurve(
      odds.logOdds,
      odds.classes.map((code) => code === 1),
    );
  const of = prefix ? ' of the new rows' : '';
  return {
    plots: [
      confusionMap({ id: `${prefix}confusion`, title: `Confusion matrix${of}`, note }, labels, confusion),
      roc &&
        rocPlot({ id: `${prefix}roc`, title: `ROC curve${of}`, note: `"${labels[1]}" counts as positive.` }, [
          { name: 'Classifier', roc },
        ]),
    ],
    errors: classErrorTable(
      { id: `${prefix}class-errors`, title: `Errors by class${of}`, note },
      labels,
      confusion,
    ),
  };
}

function fittedPerformance({ inputs, model, values }: DiscriminantFit) {
  if (values.confusion) {
    return performanceViews('', 'Of held-out rows.', model.classes, values.confusion, values.heldOut);
  }
  const { codes } = classesOf(inputs.y);
  const scores = logPosteriors(model, values.scores, inputs.covariates.matrix);
  const confusion = confusionOf(codes, bestClasses(scores), model.classes.length);
  const note = 'Of the training rows, and so optimistic. Set "validate" for an honest figure.';
  return performanceViews('', note, model.classes, confusion, { classes: codes, logOdds: logOddsOf(scores) });
}

function scorePlot({ inputs: { y }, values: { scores, priors } }: DiscriminantFit): View | null {
  const classes = classesOf(y);
  const { means, F } = scoreMoments(scores, classes.codes, classes.labels.length, range(0, scores.rows));
  const { scaling, centre } = fisherDirections(F, means, Float64Array.from(priors));
  if (scaling.cols === 0) return null;
  const canonical = multiply(shiftRows(scores, centre, -1), scaling);
  const axes = leadingAxes('Discriminant', canonical);
  const note =
    'In units of the spread within a class. Training rows look better separated than new ones will be.';
  return plot(
    { id: 'scores', title: 'Discriminant scores', note },
    scoresByClass(axes, classes, y.rowNumbers),
  );
}

function arrayMaps({ inputs: { x, covariates }, values }: DiscriminantFit): DraftViews {
  const { classes, coefficients, bootSe, means, alpha } = values;
  const by = (name: string, labels: readonly string[]) => ({
    modes: [{ name, labels }, ...x.modes],
    firstShown: 1,
  });
  const contrasts = by('Class', classes.slice(1));
  const note = `Positive cells speak for the class and against "${classes[0]}".`;
  return [
    arrayView({ id: 'coefficient-map', title: 'Coefficients', note }, coefficients.data, {
      ...contrasts,
      valueLabel: 'Coefficient',
    }),
    bootSe &&
      arrayView(
        {
          id: 'standard-errors',
          title: 'Bootstrap errors',
          note: 'The spread of the coefficients over resamples within classes.',
        },
        bootSe.data,
        {
          ...contrasts,
          valueLabel: 'SE',
          scale: 'sequential',
        },
      ),
    arrayView({ id: 'means', title: 'Class means' }, means.data, {
      ...by('Class', classes),
      valueLabel: 'Mean',
      scale: 'sequential',
    }),
    alpha &&
      arrayView(
        {
          id: 'covariate-effects',
          title: 'Effects of the covariates',
          note: 'These are taken out before classifying.',
        },
        alpha.data,
        {
          ...by('Covariate', covariates.names),
          valueLabel: 'Coefficient',
        },
      ),
  ];
}

function selectionViews({
  inputs: { x },
  values: { selection, sequentialBic, bases = [] },
}: DiscriminantFit): { grid?: View | null; listing?: View } {
  const chosen = bases.map(({ cols }) => cols);
  if (sequentialBic) return { grid: sequentialBicPlot(x.modes, sequentialBic) };
  if (!selection) return {};
  if (selection[0].error === undefined) return criterionViews(x.modes, selection, chosen, 'bic');
  const trials = selection.map(({ u, error = NaN }) => ({ u, value: 100 * error }));
  const best = lowestBy(trials, ({ value }) => value);
  const note = `Cross-validated error in percent. The lowest, ${formatPercent(best.value / 100)}, is at ${shapeText(best.u)} (dashed); the smallest model within one standard error of it is taken.`;
  const listing = selectionTable(
    { chosen: selection.findIndex(({ u }) => String(u) === String(chosen)), detail: true },
    { u: selection.map(({ u }) => shapeText(u)) },
    [
      { label: 'Error', values: selection.map(({ error = null }) => error), format: 'percent' },
      { label: 'SE', values: selection.map(({ se = null }) => se), format: 'percent' },
    ],
  );
  return {
    grid: dimensionGrid({ modes: x.modes, trials, chosen, best: best.u, valueLabel: 'Error (%)', note }),
    listing,
  };
}

function envelopeScorePlots({
  inputs: { x },
  values: { envelopeScores = [], eigenvalues = [], bases = [] },
}: DiscriminantFit): View[] {
  return envelopeScores.map((scores, m) => {
    const part = (name: string, ranks: number[]) => ({
      name,
      mark: 'points' as const,
      x: ranks.map((j) => eigenvalues[m][j]),
      y: ranks.map((j) => scores[j]),
    });
    const series = [
      part('Kept', range(0, bases[m].cols)),
      part('Dropped', range(bases[m].cols, scores.length)),
    ];
    return plot(
      {
        id: `envelope-scores-${m + 1}`,
        title: `Envelope scores: ${x.modes[m].name}`,
        note: 'Noise scores in proportion to its eigenvalue, so a direction matters when it stands above that trend.',
      },
      {
        x: { label: 'Eigenvalue', includeZero: true },
        y: { label: 'Envelope score', includeZero: true },
        series: series.filter((one) => one.x.length > 0),
      },
    );
  });
}

export function discriminantDashboard(fit: DiscriminantFit, plan: Plan): DashboardDraft {
  const { modes } = fit.inputs.x;
  const { bases = [], sigmas = [], comparison } = fit.values;
  const performance = fittedPerformance(fit);
  const { grid, listing } = selectionViews(fit);
  const basisNote = 'The patterns along this mode that separate the classes.';
  return {
    summary: summaryOf(fit, plan),
    figures: figuresOf(fit, plan),
    views: [
      ...performance.plots,
      scorePlot(fit),
      ...arrayMaps(fit),
      grid,
      ...modeLoadings({ id: 'basis', title: 'Envelope basis', note: basisNote }, modes, bases, 'Direction'),
      ...envelopeScorePlots(fit),
      ...(bases.length === 0 ? correlationMaps(modes, sigmas, 'Within-class') : []),
      performance.errors,
      comparison &&
        table(
          {
            id: 'comparison',
            title: 'Classifiers compared',
            note: `On the same folds, each with the ${plan.rule} rule.`,
            markedRow: 0,
          },
          [{ label: 'Classifier', values: comparison.map(({ estimator }) => ESTIMATOR_NAMES[estimator]) }],
          [{ label: 'Validated error', values: comparison.map(({ error }) => error), format: 'percent' }],
        ),
      listing,
      modeLoadingsTable({ id: 'bases', title: 'Envelope bases' }, modes, bases, 'Direction'),
    ],
    methodsParagraph: methodsParagraph(fit, plan),
  };
}

export function assessClasses({ model }: DiscriminantFit, fresh: DiscriminantInputs): Assessment {
  const { classes } = model;
  const posteriors = (): View =>
    rowTable(
      { id: 'new-probabilities', title: 'Class probabilities of the new rows' },
      fresh.x.rowNumbers,
      columnsOf(softmaxRows(newLogPosteriors(model, fresh)), classes),
    );
  if (fresh.y.matrix.cols === 0) return { views: () => [posteriors()] };
  const scores = newLogPosteriors(model, fresh);
  const truth = knownClassesOf(fresh.y, 0, classes);
  const predicted = bestClasses(scores);
  const testConfusion = confusionOf(truth, predicted, classes.length);
  const testError = errorRate(truth, predicted);
  const note = `${formatPercent(testError)} are misclassified.`;
  return {
    values: { testError, testConfusion },
    views() {
      const { plots, errors } = performanceViews('new-', note, classes, testConfusion, {
        classes: truth,
        logOdds: logOddsOf(scores),
      });
      return [...plots, errors, posteriors()];
    },
  };
}
