import { counted, sentences } from '../../../src-shared/wording.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { subtract } from '../../linalg/elementwise.ts';
import { asColumn, column, joinColumns } from '../../linalg/matrix.ts';
import { columnDeviations } from '../../linalg/moments.ts';
import { linearRelationTest } from '../../stats/overall-test.ts';
import { fittedPlot } from '../../views/row-plots.ts';
import { interceptTable, table } from '../../views/tables.ts';
import { CITATIONS } from './citations.ts';
import { fairRidgeResults } from './declared.ts';
import { budgetPlot, frontierSlider } from './frontier-views.ts';
import { fairRidgeOptions, fairRoles } from './options.ts';
import { checkedSample, fairFit, fairResults } from './results.ts';
import { fairRidgePath } from './ridge-path.ts';
import {
  dependencePlot,
  fairFigures,
  fairTables,
  parityOfNewRows,
  pathPlot,
  tradeOffSentence,
  tuningSentences,
} from './views.ts';

export const fairRidge = defineMethod({
  id: 'fair-ridge',
  title: 'Fair ridge',
  memory: { fit: { n: 5, np: 4.5, pp: 5 }, views: { n: 30 } },
  keywords: [
    'fairness',
    'demographic parity',
    'discrimination',
    'bias',
    'protected attributes',
    'ridge regression',
  ],
  needs: { moreRowsThan: ['x'] },
  group: GROUPS.fair,
  question:
    'What is the most accurate linear fit whose dependence on the sensitive attributes stays within a budget, when they may be used in predicting?',
  citation: [CITATIONS.ridge],
  roles: fairRoles,
  options: fairRidgeOptions,
  results: fairRidgeResults,

  async fit(inputs, options, run) {
    const sample = checkedSample(inputs, options.ridge > 0, run);
    const path = fairRidgePath(sample, options.ridge);
    const { model, values } = await fairResults(inputs, { kind: 'ridge', sample, options }, path, run);
    const { betaSensitive } = model;
    const alpha = subtract(betaSensitive, asColumn(column(path.ridge.onS, 0)));
    const overall = linearRelationTest(joinColumns(sample.X, sample.S), sample.Y, run);
    return {
      model,
      values: { ...values, alpha, betaSensitive, overall },
      resolved: { lambda: values.lambda },
    };
  },

  predict: (model, { x, sensitive }) => ({ predictions: fairFit(model, x.matrix, sensitive.matrix) }),
  assess: ({ model }, fresh) => parityOfNewRows(model, fresh),

  views({ inputs, options, model, values }) {
    const { x, sensitive, y } = inputs;
    const names = [...x.names, ...sensitive.names];
    const { unpenalised } = values;
    const deviations = columnDeviations(joinColumns(x.matrix, sensitive.matrix));
    return {
      summary: sentences(
        tradeOffSentence(inputs, options, values),
        'Predictions need the sensitive attributes, which are what removes their proxies.',
      ),
      figures: fairFigures(options, values),
      views: [
        frontierSlider(options, values, 'Fair ridge'),
        budgetPlot(options, values),
        dependencePlot(inputs, model, values),
        pathPlot(names, deviations, values),
        table(
          {
            id: 'coefficients',
            title: 'Coefficient table',
            note: 'A prediction uses every estimate. α is the penalised effect of an attribute, before its proxies are taken out.',
          },
          [{ label: 'Variable', values: names }],
          [
            { label: 'Estimate', values: [...values.beta.data, ...values.betaSensitive.data] },
            { label: 'Bootstrap SE', values: values.bootSe?.data },
            { label: 'α', values: [...x.names.map(() => null), ...values.alpha.data] },
            {
              label: options.ridge > 0 ? 'No budget' : 'Least squares',
              values: [...unpenalised.beta.data, ...unpenalised.betaSensitive.data],
            },
          ],
        ),
        interceptTable(y.names, values.intercept),
        ...fairTables(values),
        fittedPlot(y, fairFit(model, x.matrix, sensitive.matrix)),
      ],
      methodsParagraph: sentences(
        `A fair ridge regression (Scutari, Panero and Proissl, 2022) was fitted to ${counted(x.matrix.rows, 'row')}: the predictors were replaced by their residuals on the sensitive attributes, whose own coefficients were shrunk.`,
        'As in the R package fairml, and unlike the published formula, the penalty is on standardised coefficients; the solution is exact.',
        options.ridge > 0 && `The standardised residuals had a ridge penalty of ${options.ridge}.`,
        tuningSentences(options),
      ),
    };
  },
});
