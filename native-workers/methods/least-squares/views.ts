import { formatPercent } from '../../../src-shared/format.ts';
import type { TableView } from '../../../src-shared/views.ts';
import { counted, formatCount, listed, sentences } from '../../../src-shared/wording.ts';
import { couldBeChance } from '../../definition/chance.ts';
import type { DashboardDraft, Fitted } from '../../definition/define-method.ts';
import type { Variables } from '../../definition/variables.ts';
import { extentOf } from '../../linalg/vector.ts';
import { tQuantile } from '../../stats/distributions.ts';
import { fittedValues, type LinearModel } from '../../stats/linear-model.ts';
import { adjustForFalseDiscovery } from '../../stats/multiple-testing.ts';
import { cellMeansPlot, regressionDiagnostics } from '../../views/group-plots.ts';
import { bootstrapPlot } from '../../views/row-plots.ts';
import { coefficientTable, interceptTable, table, testTable } from '../../views/tables.ts';
import { coefficientPlot } from '../../views/variable-plots.ts';
import { bootstrapSentence, criteriaFigures, significanceSentence } from '../../views/wording.ts';
import type { OlsOptions, OlsValues } from './fit.ts';

type FittedOls = Fitted<{ x: Variables; y: Variables }, OlsOptions, LinearModel, OlsValues>;

const LEVEL = 0.05;

function rangeOf(shares: Float64Array): string {
  const [low, high] = extentOf(shares).map((share) => formatPercent(Math.max(share, 0)));
  return low === high ? low : `${low} to ${high}`;
}

function termSentence({ term, pValue }: OlsValues['termTests']): string | undefined {
  if (term.length < 2 || pValue.some(Number.isNaN)) return undefined;
  const adjusted = adjustForFalseDiscovery(Float64Array.from(pValue), 'any');
  const found = term.filter((_, k) => adjusted[k] <= LEVEL);
  return found.length > 0
    ? `At a false discovery rate of 5%, there is an effect of ${listed(found)}, given the other terms.`
    : 'At a false discovery rate of 5%, no single term is shown to have an effect, given the others.';
}

/** What the tests support. Classical tests support nothing where the rows are dependent, or the predictors were screened. */
function findings({ inputs: { x, y }, options, values }: FittedOls): string {
  if (couldBeChance(values.overall) || x.screened) return '';
  const unadjusted =
    values.pValue.data.length > 1 && 'That count is not adjusted for the number of coefficients.';
  if (options.errors === 'robust') return sentences(significanceSentence(values.pValue), unadjusted);
  if (x.groupLabels) return 'To test the coefficients of rows in groups, choose robust standard errors.';
  return sentences(
    termSentence(values.termTests) ?? (y.names.length === 1 && significanceSentence(values.pValue)),
    y.names.length > 1 &&
      `F tests at a false discovery rate of 5% find an effect on ${values.dynamic.length > 0 ? listed(values.dynamic, 5) : 'none of the responses'}.`,
  );
}

function termTable({ termTests }: OlsValues, several: boolean, caveat: string): TableView | undefined {
  if (termTests.pValue.some(Number.isNaN)) return undefined;
  const note = sentences(
    `Each is tested given all others that do not contain it (type II)${several ? ', on all responses together' : ''}.`,
    termTests.term.length > 1 && 'The adjusted p controls the false discovery rate over the terms.',
    caveat,
  );
  const adjusted =
    termTests.term.length > 1 ? adjustForFalseDiscovery(Float64Array.from(termTests.pValue), 'any') : null;
  return table(
    { id: 'terms', title: 'Tests of the terms', note },
    [{ label: 'Term', values: termTests.term }],
    [
      { label: 'df', values: termTests.df, format: 'integer' },
      { label: 'Pillai’s trace', values: several ? termTests.pillai : null },
      { label: 'F', values: termTests.approxF },
      { label: 'Numerator df', values: several ? termTests.numDf : null, format: 'integer' },
      { label: 'Denominator df', values: termTests.denDf, format: 'integer' },
      { label: 'p', values: termTests.pValue, format: 'p' },
      { label: 'Adjusted p', values: adjusted, format: 'p' },
    ],
  );
}

function errorSentence({ errors }: OlsOptions, { errorDf, groupCount }: OlsValues): string {
  const df = `${counted(errorDf, 'degree')} of freedom`;
  if (errors === 'classical') return `Standard errors use the unbiased residual variance, on ${df}.`;
  const kind = groupCount
    ? `to dependence within the ${formatCount(groupCount)} groups (CR3)`
    : 'to unequal variances (HC3)';
  return `Standard errors are robust ${kind}, with the t distribution on ${df}. F tests and prediction intervals are classical.`;
}

export function olsDashboard(fitted: FittedOls): DashboardDraft {
  const {
    inputs: { x, y },
    options,
    model,
    values,
  } = fitted;
  const { beta, se, errorDf } = values;
  const several = y.names.length > 1;
  const names = { predictors: x.names, responses: y.names };
  const isRobust = options.errors === 'robust';
  const caveat =
    isRobust || x.groupLabels
      ? 'These tests are classical: they assume independent rows of equal variance.'
      : '';
  const coefficients = coefficientTable(
    {
      id: 'coefficients',
      title: 'Coefficient table',
      note: `The 95% limits and the two-sided p use ${isRobust ? 'robust standard errors and ' : ''}the t distribution on ${counted(errorDf, 'degree')} of freedom. They are not adjusted for the number of coefficients.`,
    },
    names,
    [
      { label: 'Estimate', values: beta },
      { label: 'SE', values: se },
      { label: 'Bootstrap SE', values: values.bootSe },
      { label: 'p', values: values.pValue, format: 'p' },
      { label: 'Lower 95%', values: values.lower },
      { label: 'Upper 95%', values: values.upper },
    ],
  );
  const fits = table(
    {
      id: 'responses',
      title: 'Fit of each response',
      note: sentences(
        'F tests all predictors together. The adjusted p controls the false discovery rate over the responses.',
        caveat,
      ),
    },
    [{ label: 'Response', values: y.names }],
    [
      { label: 'R²', values: values.rSquared },
      { label: 'Residual SD', values: model.errorVariances.map(Math.sqrt) },
      { label: 'F', values: values.responseF },
      { label: 'p', values: values.responseP, format: 'p' },
      { label: 'Adjusted p', values: values.responsePAdjusted, format: 'p' },
    ],
  );
  const terms = termTable(values, several, caveat);
  const wald = values.test && testTable(values.test);
  return {
    summary: sentences(
      `The predictors explain ${rangeOf(values.rSquared)} of the variance of ${y.names.length > 3 ? `the ${formatCount(y.names.length)} responses` : listed(y.names)} in the fitted rows, or ${rangeOf(values.adjustedRSquared)} after allowing for their number.`,
      findings(fitted),
    ),
    figures: [
      { label: 'R²', value: rangeOf(values.rSquared), note: `adjusted ${rangeOf(values.adjustedRSquared)}` },
      ...(Number.isFinite(values.logLik) ? criteriaFigures(values) : []),
    ],
    views: [
      terms,
      // The cells' own intervals take their rows as independent.
      !x.groupLabels && cellMeansPlot(x, y),
      coefficientPlot(
        'Estimates with 95% confidence intervals.',
        names,
        [{ name: 'Least squares', beta, se }],
        tQuantile(0.975, errorDf),
      ),
      ...regressionDiagnostics(x, y, fittedValues(model, x.matrix)),
      bootstrapPlot(names, values),
      coefficients,
      wald && { ...wald, note: sentences(wald.note, caveat) },
      interceptTable(y.names, values.intercept, values.seIntercept),
      fits,
    ],
    methodsParagraph: sentences(
      `Each response was regressed on ${counted(x.names.length, 'predictor')} and an intercept by least squares, using ${counted(model.n, 'row')}.`,
      errorSentence(options, values),
      terms && `Terms were tested by type II ${several ? 'tests of Pillai’s trace' : 'F tests'}.`,
      (several || (terms && terms.rows.length > 1)) &&
        'Adjusted p-values follow Benjamini and Yekutieli (2001).',
      bootstrapSentence(options.bootstrap, x.groupLabels ? 'of whole groups' : 'of residual rows'),
    ),
  };
}
