import { formatNumber, formatPercent } from '../../../../src-shared/format.ts';
import type { View } from '../../../../src-shared/views.ts';
import { counted, formatCount, listed, sentences } from '../../../../src-shared/wording.ts';
import { describeFolds } from '../../../definition/common-options.ts';
import type { DashboardDraft } from '../../../definition/define-method.ts';
import { entry } from '../../../linalg/matrix.ts';
import { limitColumns } from '../../../models/envelope/index.ts';
import {
  describePermutations,
  permutationFigures,
  permutationPlot,
  permutationSentence,
} from '../../../models/pls/index.ts';
import { bySign, byTrend } from '../../../views/findings.ts';
import { heatmap } from '../../../views/heatmap.ts';
import { coefficientTable, interceptTable, table } from '../../../views/tables.ts';
import { coefficientPlot } from '../../../views/variable-plots.ts';
import { settingFigure } from '../../../views/wording.ts';
import type { SparseInputs } from '../plan.ts';
import type { SplsOptions, SplsValues } from '../pls/fit.ts';
import { coefficientCurves, coefficientMap, shownPart } from './coefficients.ts';
import { findingSentences } from './wording.ts';

export function splsDashboard(
  { binary, diagnostics }: { binary: boolean; diagnostics: readonly View[] },
  { x, y }: SparseInputs,
  options: SplsOptions,
  values: Omit<SplsValues, 'permutation'> & Partial<SplsValues>,
): DashboardDraft {
  const { active, beta, selection, tuning, bootSe, bootLower, bootUpper } = values;
  const all = { predictors: x.names, responses: y.names };
  const { names, cut, note, positions } = shownPart('x', all, active);
  const { lower, upper, seRobust, screening, selectionFrequency } = values;
  const limits = lower && upper && { lower: cut(lower), upper: cut(upper), seRobust };
  const marked =
    selection && tuning.u > 0
      ? {
          row: selection.eta.indexOf(tuning.eta),
          column: selection.u.indexOf(tuning.u),
        }
      : undefined;
  const error =
    selection && (marked ? entry(selection.cvError, marked.row, marked.column) : selection.emptyError);
  const formatError = binary ? formatPercent : formatNumber;
  const errorLabel = binary ? 'Misclassified' : 'Cross-validated error';
  const chosen = [
    options.eta === 'auto' && 'threshold',
    options.u === 'auto' && 'number of components',
  ].filter((part) => part !== false);
  const entries = values.entered.flatMap((entered, k) => entered.map((name) => ({ name, step: k + 1 })));
  const method = binary
    ? 'A logistic regression by sparse generalized PLS (Chung and Keleş, 2010)'
    : 'Sparse PLS (Chun and Keleş, 2010)';
  return {
    summary: sentences(
      findingSentences(
        'x',
        all,
        entries.map(({ name }) => name),
        values,
        binary ? bySign((a) => x.names[a]) : byTrend(x, y.names),
      ),
      permutationSentence(values.permutation),
      binary && `The model is a logistic regression for the probability of ${y.names[0]}.`,
      binary &&
        tuning.u > 0 &&
        'It shrinks coefficients and probabilities, so read their signs and order, not odds ratios.',
      screening &&
        `A screen left out all but ${counted(screening.kept, 'predictor')}; at the same settings, a fit on all of them keeps ${formatCount(screening.missed)} of those left out.`,
    ),
    figures: [
      { label: 'Active', value: `${formatCount(active.length)} of ${formatCount(x.names.length)}` },
      settingFigure('Dimension', tuning.u, options.u === 'auto' && 'cv'),
      ...(tuning.u > 0 ? [settingFigure('Threshold', tuning.eta, options.eta === 'auto' && 'cv')] : []),
      ...(error === undefined
        ? []
        : [
            {
              label: errorLabel,
              value: formatError(error),
              note: marked ? 'the best of the grid, so optimistic' : 'with no predictor',
            },
          ]),
      ...permutationFigures(values.permutation),
    ],
    views: [
      selection &&
        heatmap(
          {
            id: 'selection-plot',
            title: 'Choice of threshold and dimension',
            note: `Lower is better. With no predictor it is ${formatError(selection.emptyError)}. ${marked ? 'The choice is marked.' : 'No fit beats that by one standard error.'}`,
          },
          selection.cvError,
          {
            rows: { name: 'Threshold η', labels: selection.eta.map(String) },
            columns: { name: 'Dimension u', labels: selection.u.map(String) },
            valueLabel: errorLabel,
            scale: 'sequential',
            marked,
          },
        ),
      permutationPlot(values.permutation, 'Q² on held-out rows'),
      (limits !== null || active.length > 0) &&
        coefficientPlot(
          sentences(
            note,
            limits
              ? 'The bars are 95% limits that allow for the selection.'
              : 'No limits can allow for the selection.',
          ),
          names,
          [{ name: 'Estimate', beta: cut(beta), limits }],
        ),
      active.length > 0 && coefficientMap('x', all, active, beta),
      active.length > 0 && coefficientCurves(all, beta),
      coefficientTable(
        {
          id: 'coefficients',
          title: 'Coefficient table',
          note: sentences(
            note,
            'Coefficients are in the original units.',
            limits !== null && 'The 95% limits allow for the selection.',
            bootSe && 'The bootstrap figures take the active set as known.',
          ),
          detail: active.length * beta.cols > 200,
        },
        names,
        [
          { label: 'Estimate', values: cut(beta) },
          ...limitColumns(limits),
          { label: 'Bootstrap SE', values: bootSe && cut(bootSe) },
          { label: 'Bootstrap 2.5%', values: bootLower && cut(bootLower) },
          { label: 'Bootstrap 97.5%', values: bootUpper && cut(bootUpper) },
        ],
      ),
      interceptTable(y.names, values.intercept),
      entries.length > 0 &&
        table(
          { id: 'entered', title: 'Order of entry', detail: entries.length > 40 },
          [{ label: 'Predictor', values: entries.map(({ name }) => name) }],
          [
            { label: 'Component', values: entries.map(({ step }) => step), format: 'integer' },
            {
              label: 'Selected in resamples',
              values:
                selectionFrequency &&
                entries.map(({ name }) => selectionFrequency[positions[active.indexOf(name)]]),
              format: 'percent',
            },
          ],
        ),
      ...diagnostics,
    ],
    methodsParagraph: sentences(
      `${method} was fitted to ${counted(x.matrix.rows, 'row')}, with ${options.scale ? 'standardised' : 'unscaled'} predictors.`,
      chosen.length > 0 &&
        `The ${listed(chosen)} ${chosen.length > 1 ? 'were' : 'was'} chosen by ${describeFolds(x.matrix.rows, options)}.`,
      options.u === 'auto' &&
        options.empty &&
        'Unlike in the published method, the empty set was a candidate, and won if the test of no relation did not reject and no fit beat it by one standard error.',
      screening &&
        `Only the ${counted(screening.kept, 'predictor')} that covary most with the response took part, chosen anew in each fold.`,
      describePermutations(values.permutation, 'all these choices', 'The cross-validated Q²'),
      'Coefficients are in the original units.',
      limits !== null &&
        `The 95% limits are those of ${binary ? 'logistic regression' : 'least squares, with the larger of its classical and HC3 errors,'} on all the predictors, stretched to hold the estimate, and so allow for the selection.`,
      options.bootstrap > 0 &&
        `Percentile intervals come from ${formatCount(options.bootstrap)} resamples of rows on the active predictors, and so ignore the selection.`,
    ),
  };
}
