import type { View } from '../../../src-shared/views.ts';
import { counted, sentences } from '../../../src-shared/wording.ts';
import { joinColumns, type Matrix } from '../../linalg/matrix.ts';
import { center, columnDeviations } from '../../linalg/moments.ts';
import { CRITERION_LABELS } from '../common/criteria.ts';
import { defineMethod } from '../definition/define-method.ts';
import { GROUPS } from '../definition/groups.ts';
import type { Variables } from '../definition/variables.ts';
import type { SelectionPath } from '../envelopes/selection.ts';
import { criteriaPlot } from '../envelopes/views/parts.ts';
import { countingLabels, numbered } from '../views/cells.ts';
import { plot } from '../views/choice.ts';
import { heatmap } from '../views/heatmap.ts';
import { fittedPlot } from '../views/row-plots.ts';
import { columnsOf, interceptTable, table } from '../views/tables.ts';
import { bars, coefficientPlot } from '../views/variable-plots.ts';
import { PARTS } from './decomposition.ts';
import { FAIR_RIDGE_CITATION } from './fair-ridge.ts';
import { type FairEnvelopeValues, fitFairEnvelope } from './fit-envelope.ts';
import { budgetPlot, frontierSlider } from './frontier-views.ts';
import { fairEnvelopeOptions, type FairEnvelopeOptions, fairRoles } from './options.ts';
import { fairFit } from './results.ts';
import {
  dependencePlot,
  fairFigures,
  fairTables,
  parityOfNewRows,
  pathPlot,
  tradeOffSentence,
  tuningSentences,
} from './views.ts';

const NAMES = {
  shared: 'Shared',
  predictive: 'Predictive',
  sensitive: 'Sensitive',
  residual: 'Residual',
  decorrelated: 'Decorrelated',
};

function partsTable({ dimensions, varianceShares }: FairEnvelopeValues): View {
  const share = (label: string, key: 'ofX' | 'rSquared' | 'bySensitive') =>
    ({ label, values: PARTS.map((part) => varianceShares[part][key]), format: 'percent' }) as const;
  return table(
    {
      id: 'parts',
      title: 'The four parts of the predictors',
      note: 'Only the shared part is penalised. The last column is the share of a part’s variance that the sensitive attributes explain.',
    },
    [
      { label: 'Part', values: PARTS.map((part) => NAMES[part]) },
      { label: 'Proxy', values: ['Yes', 'No', 'Yes', 'No'] },
      { label: 'Predicts', values: ['Yes', 'Yes', 'No', 'No'] },
    ],
    [
      { label: 'Dimension', values: PARTS.map((part) => dimensions[part]), format: 'integer' },
      share('Share of x', 'ofX'),
      share('R² for y', 'rSquared'),
      share('Due to s', 'bySensitive'),
    ],
  );
}

function loadingViews(x: Variables, { bases, dimensions }: FairEnvelopeValues): View[] {
  const shown = PARTS.filter((part) => part !== 'residual' && dimensions[part] > 0);
  if (shown.length === 0) return [];
  const loadings = joinColumns(...shown.map((part) => bases[part] as Matrix));
  const labels = shown.flatMap((part) => numbered(NAMES[part], dimensions[part]));
  const note = 'A predictor with a large shared or sensitive loading acts as a proxy for the attributes.';
  return [
    heatmap({ id: 'loadings-map', title: 'Loadings of the parts', note }, loadings, {
      rows: { name: 'Predictor', labels: x.names },
      columns: { name: 'Direction', labels },
      valueLabel: 'Loading',
      scale: 'diverging',
    }),
    table(
      { id: 'loadings', title: 'Loading table', detail: true },
      [{ label: 'Predictor', values: x.names }],
      columnsOf(loadings, labels),
    ),
  ];
}

function cosinePlot(cosines: Float64Array, tolerance: number): View {
  const note =
    'Near 1 a direction is shared, near 0 it is purely predictive. Between the lines at ε and 1 − ε it is split.';
  return plot(
    { id: 'cosines', title: 'Angles between the envelopes', note },
    {
      ...bars(
        'Direction of the predictive envelope',
        countingLabels(cosines.length),
        'Squared cosine',
        cosines,
      ),
      guides: [
        { axis: 'y', at: tolerance, label: 'ε' },
        { axis: 'y', at: 1 - tolerance },
      ],
    },
  );
}

function choicePlot(
  symbol: 'm' | 'u',
  path: SelectionPath,
  chosen: number,
  { select }: FairEnvelopeOptions,
): View {
  const base = criteriaPlot(path, chosen, select);
  return {
    ...base,
    id: `selection-${symbol}`,
    title: `Choice of the ${symbol === 'm' ? 'sensitive' : 'predictive'} dimension`,
    x: { ...base.x, label: `Dimension ${symbol}` },
    guides: [{ axis: 'x', at: chosen, label: `${symbol} = ${chosen}` }],
  };
}

function methodsParagraph(
  rows: number,
  options: FairEnvelopeOptions,
  { gamma, phi }: FairEnvelopeValues,
): string {
  const how = (given: number | 'auto'): string =>
    given === 'auto' ? `chosen by ${CRITERION_LABELS[options.select]}` : 'fixed in advance';
  const algorithm = { full: 'a search over starting values', '1d': 'the 1D algorithm', niece: 'NIECE' }[
    options.algorithm
  ];
  return sentences(
    `A fair envelope regression (${options.variant} variant) was fitted to ${counted(rows, 'row')}${options.scale ? ', with standardised predictors' : ''}.`,
    `The sensitive envelope had dimension ${gamma.cols} (${how(options.m)}) and the predictive one ${phi.cols} (${how(options.u)}); both were estimated from the ${options.objective} objective by ${algorithm}.`,
    `Two estimated subspaces meet only at the origin, so the published intersection was replaced by principal angles, with tolerance ${options.angleTolerance} on their squared cosines.`,
    'The penalised and unpenalised coefficients were solved for jointly.',
    tuningSentences(options),
  );
}

export const fairEnvelope = defineMethod({
  id: 'fair-envelope',
  title: 'Fair envelope',
  needs: { moreRowsThan: ['x'] },
  group: GROUPS.fair,
  question:
    'How well can the response be predicted without reading the sensitive attributes, if the directions that act as their proxies are held to a budget?',
  citation: [
    'Anonymous. Achieving fairness-utility trade-off through decoupling direct and indirect bias. Manuscript under double-blind review.',
    FAIR_RIDGE_CITATION,
  ],
  roles: { ...fairRoles, sensitive: { ...fairRoles.sensitive, optionalInNewData: true } },
  options: fairEnvelopeOptions,
  fit: fitFairEnvelope,

  predict: (model, { x }) => ({ predictions: fairFit(model, x.matrix) }),
  assess: ({ model }, fresh) => parityOfNewRows(model, fresh),

  views({ inputs, options, model, values }) {
    const { x, y } = inputs;
    const { dimensions, selectionSensitive, selectionResponse } = values;
    const [map, loadings] = loadingViews(x, values);
    return {
      summary: sentences(
        `Of the ${counted(x.names.length, 'direction')} in the predictors, ${dimensions.shared} can both predict and act as a proxy for the sensitive attributes, and ${dimensions.predictive} can predict without doing so.`,
        tradeOffSentence(options, values),
        'Predictions never read the attributes; fair ridge, which does, is often more accurate at the same parity.',
      ),
      figures: [
        {
          label: 'Dimensions',
          value: `m = ${values.gamma.cols}, u = ${values.phi.cols}`,
          note: `${dimensions.shared} shared`,
        },
        ...fairFigures(values),
      ],
      views: [
        frontierSlider(options, values, NAMES[options.variant], [
          {
            name: options.variant === 'predictive' ? NAMES.decorrelated : NAMES.predictive,
            ...values.otherVariantFrontier,
          },
          { name: 'Fair ridge', ...values.ridgeFrontier },
        ]),
        dependencePlot(inputs, model, values),
        budgetPlot(options, values),
        partsTable(values),
        map,
        values.cosines.length > 0 && cosinePlot(values.cosines, options.angleTolerance),

        pathPlot(x.names, columnDeviations(center(x.matrix)), values),
        selectionSensitive && choicePlot('m', selectionSensitive, values.gamma.cols, options),
        selectionResponse && choicePlot('u', selectionResponse, values.phi.cols, options),
        coefficientPlot(
          values.bootSe
            ? 'Estimates, with 95% intervals from the bootstrap errors.'
            : 'The bootstrap would add intervals.',
          { predictors: x.names, responses: y.names },
          [
            { name: 'Fair envelope', beta: values.beta, se: values.bootSe },
            { name: 'Least squares', beta: values.betaOls },
          ],
        ),
        fittedPlot(y, fairFit(model, x.matrix)),
        table(
          {
            id: 'coefficients',
            title: 'Coefficient table',
            note: 'Projected is least squares within the shared and predictive parts, with no budget.',
          },
          [{ label: 'Predictor', values: x.names }],
          [
            { label: 'Estimate', values: values.beta.data },
            { label: 'Bootstrap SE', values: values.bootSe?.data },
            { label: 'Projected', values: values.betaProjected.data },
            { label: 'Least squares', values: values.betaOls.data },
          ],
        ),
        interceptTable(y.names, values.intercept),
        ...fairTables(values),
        loadings,
      ],
      methodsParagraph: methodsParagraph(x.matrix.rows, options, values),
    };
  },
});
