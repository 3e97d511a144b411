import { counted, sentences } from '../../../src-shared/wording.ts';
import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { subtract } from '../../linalg/elementwise.ts';
import { center } from '../../linalg/moments.ts';
import { multiply } from '../../linalg/multiply.ts';
import {
  chosenBy,
  coefficientTables,
  comparisonPlot,
  criteriaPlot,
  criteriaTable,
  envelopeFigures,
  ifDimensionIsRight,
  LEAST_SQUARES,
  limitsMethods,
  limitsOf,
  limitsSentence,
  opening,
  withPlausible,
} from '../../models/envelope/index.ts';
import { fittedValues, predictWithLimits } from '../../stats/linear-model.ts';
import { byTrend } from '../../views/findings.ts';
import { regressionDiagnostics } from '../../views/group-plots.ts';
import { bootstrapPlot } from '../../views/row-plots.ts';
import {
  bootstrapSentence,
  describeCriterion,
  dimensionSentence,
  gainSentence,
} from '../../views/wording.ts';
import { CITATIONS } from './citations.ts';
import { fitInnerEnvelope } from './normal/fit.ts';
import { innerOptions } from './options.ts';
import { innerResults } from './results.ts';
import { frameViews, ratioPlot, scoreViews, wholeFrame } from './views.ts';

export const innerEnvelope = defineMethod({
  id: 'inner-envelope',
  title: 'Inner envelope',
  memory: { fit: { n: 6, np: 2, nr: 4.5, pp: 6, rr: 23, pr: 5, pprr: 12 }, views: { n: 66, nr: 5 } },
  keywords: ['multivariate regression'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.inner,
  question: 'Can the coefficients be sharpened although no combination of the responses can be discarded?',
  citation: [CITATIONS.normal, SHARED_CITATIONS.pratt],
  basisOf: 'y',
  roles: {
    x: predictors,
    y: { ...responses, min: 2, help: 'Numeric columns in comparable units, more of them than predictors.' },
  },
  options: innerOptions,
  results: innerResults,
  fit: fitInnerEnvelope,
  predict: predictWithLimits,

  views({ inputs: { x, y }, options, model, values }) {
    const { basis, basis2, basis3, selection, uLrt } = values;
    const u = basis.cols;
    const p = x.names.length;
    const by = chosenBy(options);
    const names = { predictors: x.names, responses: y.names };
    const O = wholeFrame(values);
    const fitted = fittedValues(model, x.matrix);
    const { maps, basisTable } = frameViews(y, values, multiply(subtract(y.matrix, fitted), O));
    const { plots, scoresTable } = scoreViews(x, values, multiply(center(y.matrix).centered, O));
    const finding =
      u === 0
        ? 'no part of the responses is taken to stand alone, and the fit is that of least squares.'
        : `the fit lets the predictors move ${counted(u, 'combination')} of the responses independently of the rest, and ${basis2.cols} correlated with the ${counted(basis3.cols, 'dimension')} of noise.`;
    const limits = limitsOf(values);

    return {
      summary: sentences(
        limitsSentence(limits, byTrend(x, y.names)),
        opening(by, `dimension ${u}`) + finding,
        u === p && 'This is the response envelope of that dimension.',
        uLrt !== undefined &&
          uLrt !== u &&
          `The likelihood-ratio tests choose ${uLrt}; with a weak signal BIC tends to overshoot.`,
        u > 0 && ifDimensionIsRight(gainSentence(values.seRatio, 'least squares')),
      ),
      figures: [
        ...envelopeFigures(`${u} of ${p}`, by, values),
        ...(uLrt === undefined
          ? []
          : [{ label: 'Dimension by tests', value: String(uLrt), note: 'likelihood ratio' }]),
      ],
      views: [
        comparisonPlot(names, values, LEAST_SQUARES, limits),
        selection && withPlausible(criteriaPlot(selection, u, by), values.uPlausible),
        ...maps,
        ...plots,
        u > 0 && ratioPlot(values.seRatio),
        ...coefficientTables(names, values, LEAST_SQUARES, limits),
        ...regressionDiagnostics(x, y, fitted),
        bootstrapPlot(names, values),
        selection && {
          ...criteriaTable(selection, u, p),
          note: 'The chosen row is marked. p tests each dimension against u = 0, which is least squares.',
        },
        basisTable,
        scoresTable,
      ],
      methodsParagraph: sentences(
        `An inner envelope (Su and Cook, 2012) was fitted to ${counted(model.n, 'row')} by maximum likelihood, with a search over starting values.`,
        dimensionSentence(by && describeCriterion(by, model.n, options)),
        'Standard errors are asymptotic, assume normality and treat the dimension as known.',
        limitsMethods(limits),
        bootstrapSentence(options.bootstrap, 'of residual rows, at that dimension'),
        'Unlike in the MATLAB toolbox envlp, the parameter count includes the intercepts at every dimension.',
      ),
    };
  },
});
