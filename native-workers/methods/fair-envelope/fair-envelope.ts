import { counted, sentences } from '../../../src-shared/wording.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { columnDeviations } from '../../linalg/moments.ts';
import { overlookedSentence } from '../../models/envelope/index.ts';
import { CRITERION_LABELS } from '../../stats/criteria.ts';
import { fittedPlot } from '../../views/row-plots.ts';
import { interceptTable, table } from '../../views/tables.ts';
import { coefficientPlot } from '../../views/variable-plots.ts';
import { CITATIONS } from './citations.ts';
import { fairEnvelopeResults } from './declared.ts';
import {
  choicePlot,
  cosinePlot,
  PART_NAMES,
  partLoadings,
  partsTable,
  proxySentence,
} from './envelope-views.ts';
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
    'The penalised and unpenalised coefficients were solved for jointly, and predictions never read the sensitive attributes.',
    tuningSentences(options),
  );
}

export const fairEnvelope = defineMethod({
  id: 'fair-envelope',
  title: 'Fair envelope',
  memory: { fit: { n: 20, np: 6, pp: 23 }, views: { n: 21 } },
  keywords: ['fairness', 'demographic parity', 'discrimination', 'bias', 'protected attributes'],
  needs: { moreRowsThan: ['x'] },
  group: GROUPS.fair,
  question:
    'How well can the response be predicted without reading the sensitive attributes, if the directions that act as their proxies are held to a budget?',
  citation: [CITATIONS.envelope, CITATIONS.ridge],
  roles: { ...fairRoles, sensitive: { ...fairRoles.sensitive, optionalInNewData: true } },
  options: fairEnvelopeOptions,
  results: fairEnvelopeResults,
  fit: fitFairEnvelope,

  predict: (model, { x }) => ({ predictions: fairFit(model, x.matrix) }),
  assess: ({ model }, fresh) => parityOfNewRows(model, fresh),

  views({ inputs, options, model, values }) {
    const { x, y } = inputs;
    const { dimensions, selectionSensitive, selectionResponse } = values;
    const [map, loadings] = partLoadings(x, values);
    return {
      summary: sentences(
        tradeOffSentence(inputs, options, values),
        proxySentence(x, values),
        values.phi.cols === 0 && overlookedSentence(values.overall),
      ),
      figures: [
        {
          label: 'Dimensions',
          value: `${values.gamma.cols} and ${values.phi.cols}`,
          note: `sensitive and predictive; ${dimensions.shared} shared`,
        },
        ...fairFigures(options, values),
      ],
      views: [
        frontierSlider(options, values, PART_NAMES[options.variant], [
          {
            name: options.variant === 'predictive' ? PART_NAMES.decorrelated : PART_NAMES.predictive,
            ...values.otherVariantFrontier,
          },
          { name: 'Fair ridge, which reads the attributes', ...values.ridgeFrontier },
        ]),
        dependencePlot(inputs, model, values),
        budgetPlot(options, values),
        partsTable(values),
        map,
        values.cosines.length > 0 && cosinePlot(values.cosines, options.angleTolerance),

        pathPlot(x.names, columnDeviations(x.matrix), values),
        selectionSensitive && choicePlot('m', selectionSensitive, values.gamma.cols, options),
        selectionResponse && choicePlot('u', selectionResponse, values.phi.cols, options),
        coefficientPlot(
          values.bootSe
            ? 'Estimates ± 1.96 bootstrap errors. They describe the fit under this budget, not the true effects, and hold only if both dimensions are right.'
            : 'Set “Bootstrap resamples” for intervals.',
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
