import type { View } from '../../../../src-shared/views.ts';
import { sentences } from '../../../../src-shared/wording.ts';
import type { DashboardDraft, Fitted } from '../../../definition/define-method.ts';
import type { Variables } from '../../../definition/variables.ts';
import { subtract } from '../../../linalg/elementwise.ts';
import { joinRows } from '../../../linalg/matrices.ts';
import { diagonal, entry, fromRows, type Matrix, matrixOf, rowRange } from '../../../linalg/matrix.ts';
import { center } from '../../../linalg/moments.ts';
import { multiply } from '../../../linalg/multiply.ts';
import {
  barsNote,
  basisTable,
  chosenBy,
  type Coefficients,
  criteriaPlot,
  criteriaTable,
  envelopeFigures,
  envelopeMethodsParagraph,
  estimatesTable,
  ifDimensionIsRight,
  LEAST_SQUARES,
  type Limits,
  limitsMethods,
  limitsSentence,
  overlookedSentence,
  type Reduction,
  reductionPlots,
  reductionSentence,
  withPlausible,
} from '../../../models/envelope/index.ts';
import { classMembers } from '../../../stats/classes.ts';
import { plot } from '../../../views/choice.ts';
import { leadingAxes } from '../../../views/classification.ts';
import { bySign, type Describer, hasProducts, heldFixed, movement } from '../../../views/findings.ts';
import { drawable, groupDensities, groupFitPlot, type RowGroup } from '../../../views/group-plots.ts';
import { bootstrapPlot, fittedPlot, quantilePlot, residualPlot } from '../../../views/row-plots.ts';
import { scorePairs, withVariance } from '../../../views/score-plots.ts';
import { coefficientTable, columnsOf, table } from '../../../views/tables.ts';
import { coefficientPlot } from '../../../views/variable-plots.ts';
import { gainSentence } from '../../../views/wording.ts';
import { groupedData, type GroupwiseInputs, type GroupwiseOptions, type GroupwiseValues } from './fit.ts';
import { type GroupwiseModel, groupwiseValues } from './model.ts';

type Shown = Fitted<GroupwiseInputs, GroupwiseOptions, GroupwiseModel, GroupwiseValues>;
type Stacked = Limits & Omit<Coefficients, 'intercept' | 'seIntercept' | 'test'>;

/** The groups' matrices one above another, so that each row is a group, or a predictor within a group. */
function stackedOf(values: GroupwiseValues): Stacked {
  const stack = (A: Matrix | Matrix[]): Matrix => joinRows(...[A].flat());
  const { seRobust, seRatio, pValue, bootSe } = values;
  return {
    beta: stack(values.beta),
    lower: stack(values.lower),
    upper: stack(values.upper),
    seRobust: seRobust && stack(seRobust),
    se: stack(values.se),
    betaOls: stack(values.betaOls),
    seOls: stack(values.seOls),
    seRatio: seRatio && stack(seRatio),
    pValue: pValue && stack(pValue),
    bootSe: bootSe && stack(bootSe),
  };
}

function groupsPlot({ x, y }: GroupwiseInputs, labels: readonly string[], stacked: Stacked): View {
  const effects = x.names.length > 0 ? x.names : ['group membership'];
  const estimates = labels.map((name, l) => {
    const own = (A: Matrix): Matrix => rowRange(A, l * effects.length, (l + 1) * effects.length);
    const limits = stacked.seRobust && { lower: own(stacked.lower), upper: own(stacked.upper) };
    return { name, beta: own(stacked.beta), se: stacked.se && own(stacked.se), limits };
  });
  const note = sentences(
    x.names.length === 0 && 'Each estimate is a group’s mean less the mean of all rows.',
    barsNote(stacked, true, 'bars', false),
  );
  return coefficientPlot(note, { predictors: effects, responses: y.names }, estimates);
}

function groupScoresPlot(y: Variables, basis: Matrix, groups: readonly RowGroup[]): View | null {
  const u = basis.cols;
  if (u === 0 || u === basis.rows) return null;
  const scores = multiply(center(y.matrix).centered, basis);
  const heading = {
    id: 'response-scores',
    title: 'Material part of the responses',
    note: 'The model lets the groups differ in spread only along these directions.',
  };
  if (u === 1) return plot(heading, groupDensities('Score on direction 1', scores.data, groups));
  const note = `${heading.note} Each axis gives the share of the responses’ variance that it explains by itself.`;
  return plot(
    { ...heading, note },
    withVariance(scorePairs(leadingAxes('Direction', scores), y.rowNumbers, groups), y),
  );
}

const MAX_FINDINGS = 3;

/** The rows of the stacked limits are the groups, or each group's predictors. */
function byGroup({ x, y }: GroupwiseInputs, labels: readonly string[]): Describer {
  const p = x.names.length;
  if (p === 0) return bySign((l, k) => `${y.names[k]} in ${labels[l]}`);
  if (hasProducts(x)) {
    return bySign((a, k) => `${x.names[a % p]} on ${y.names[k]} in ${labels[Math.floor(a / p)]}`);
  }
  return (effects) => {
    const clauses = effects
      .slice(0, MAX_FINDINGS)
      .map(
        ({ a, k, positive }) =>
          `in ${labels[Math.floor(a / p)]}, ${y.names[k]} ${movement(x, x.names[a % p], positive)}`,
      );
    return `${effects.length > MAX_FINDINGS ? ', of which these are the clearest' : ''}: ${heldFixed(x)}${clauses.join('; ')}`;
  };
}

function groupsTable({ y }: GroupwiseInputs, { groups, groupSizes, sigmas }: GroupwiseValues): View {
  return table(
    {
      id: 'groups',
      title: 'Groups',
      note: 'The fitted standard deviation of each response’s errors in each group.',
    },
    [{ label: 'Group', values: groups }],
    [
      { label: 'Rows', values: groupSizes, format: 'integer' },
      ...columnsOf(
        fromRows(sigmas.map((sigma) => diagonal(sigma).map(Math.sqrt))),
        y.names.map((name) => `SD of ${name}`),
      ),
    ],
  );
}

/** Pooled as they are, residuals of unequal spread would look heavy-tailed although the model holds. */
function inOwnSpread(residuals: Matrix, codes: readonly number[], sigmas: readonly Matrix[]): Matrix {
  return matrixOf(
    residuals.rows,
    residuals.cols,
    (i, k) => entry(residuals, i, k) / Math.sqrt(entry(sigmas[codes[i]], k, k)),
  );
}

export function groupwiseDashboard({ inputs, options, model, values }: Shown): DashboardDraft {
  const { x, y, group } = inputs;
  const { basis, selection, groups: labels } = values;
  const [size, u] = [basis.rows, basis.cols];
  const hasX = x.names.length > 0;
  const by = chosenBy(options);
  const data = groupedData(inputs);
  const groups = classMembers(data).map((rows, l) => ({ name: labels[l], rows }));
  const fitted = groupwiseValues(model, data);
  const residuals = subtract(y.matrix, fitted);
  const stacked = stackedOf(values);
  const rowNames = hasX ? labels.flatMap((label) => x.names.map((name) => `${name} in ${label}`)) : labels;
  const names = { label: hasX ? 'Predictor' : 'Group', predictors: rowNames, responses: y.names };
  const reduction: Reduction = {
    noun: 'Response',
    names: y.names,
    basis,
    material: diagonal(values.omega),
    immaterial: values.omega0Eigenvalues,
  };
  const intercepts = coefficientTable(
    { id: 'intercepts', title: 'Intercepts' },
    { label: 'Group', predictors: labels, responses: y.names },
    [{ label: 'Estimate', values: values.intercept }],
  );
  const curves = hasX ? null : drawable(groups);
  return {
    summary: sentences(
      limitsSentence(stacked, byGroup(inputs, labels)),
      hasX
        ? `These are slopes within each group of ${group.names[0]}; no difference between the groups is tested.`
        : `Each compares the mean of one group of ${group.names[0]} with the mean of all rows.`,
      reductionSentence('responses', by, basis, 'least squares in each group'),
      u === 0 ? overlookedSentence(values.overall) : 'Unequal spreads alone can give a dimension above 0.',
      u < size && ifDimensionIsRight(gainSentence(stacked.seRatio, 'least squares')),
    ),
    figures: [
      {
        label: 'Groups',
        value: String(labels.length),
        note: `the smallest has ${Math.min(...values.groupSizes)} rows`,
      },
      ...envelopeFigures(`${u} of ${size}`, by, { ...values, seRatio: stacked.seRatio }),
    ],
    views: [
      groupsPlot(inputs, labels, stacked),
      selection && withPlausible(criteriaPlot(selection, u, by), values.uPlausible),
      groupScoresPlot(y, basis, groups),
      ...reductionPlots(reduction),
      estimatesTable(names, stacked, LEAST_SQUARES, stacked),
      hasX && intercepts,
      groupsTable(inputs, values),
      ...(curves
        ? [groupFitPlot(y, fitted, curves)]
        : [fittedPlot(y, fitted), residualPlot(y, fitted, residuals)]),
      quantilePlot(y, inOwnSpread(residuals, data.codes, values.sigmas)),
      bootstrapPlot(names, stacked),
      selection && criteriaTable(selection, u, size),
      basisTable(reduction),
    ],
    methodsParagraph: envelopeMethodsParagraph({
      model: hasX
        ? `A groupwise envelope (Park, Su and Zhu, 2017), with its own slopes and material covariance in each of ${labels.length} groups,`
        : `An envelope for the means of ${labels.length} groups with unequal covariances (Su and Cook, 2013)`,
      rows: y.matrix.rows,
      by,
      settings: options,
      resampled: 'residual rows within the groups',
      limits: limitsMethods(
        stacked,
        hasX ? undefined : 'the 90% t interval of the plain difference of means',
      ),
    }),
  };
}
