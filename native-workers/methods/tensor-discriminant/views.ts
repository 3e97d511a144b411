import { formatPercent } from '../../../src-shared/format.ts';
import type { View } from '../../../src-shared/views.ts';
import { shapeText } from '../../definition/cells.ts';
import type { DashboardDraft, DraftViews } from '../../definition/define-method.ts';
import { shiftRows } from '../../linalg/elementwise.ts';
import { multiply } from '../../linalg/multiply.ts';
import { lowestBy, range } from '../../linalg/vector.ts';
import { classesOf } from '../../stats/classes.ts';
import { fisherDirections } from '../../stats/fisher.ts';
import { arrayView, correlationMaps, modeLoadings, modeLoadingsTable } from '../../views/arrays.ts';
import { plot } from '../../views/choice.ts';
import { leadingAxes, scoresByClass } from '../../views/classification.ts';
import { criterionViews, dimensionGrid, sequentialBicPlot } from '../../views/grids.ts';
import { selectionTable } from '../../views/selection.ts';
import { table } from '../../views/tables.ts';
import type { Plan } from './fit.ts';
import { fittedPerformance } from './performance.ts';
import { scoreMoments } from './rule.ts';
import { type DiscriminantFit, ESTIMATOR_NAMES, figuresOf, methodsParagraph, summaryOf } from './wording.ts';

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
  const note = `Positive cells speak for ${classes.length > 2 ? 'the class' : `"${classes[1]}"`} and against "${classes[0]}".`;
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
    summary: summaryOf(fit),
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
