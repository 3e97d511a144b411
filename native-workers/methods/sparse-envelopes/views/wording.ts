import { formatNumber } from '../../../../src-shared/format.ts';
import type { View } from '../../../../src-shared/views.ts';
import { counted, formatCount, listed, sentences } from '../../../../src-shared/wording.ts';
import { couldBeChance, type OverallTest } from '../../../definition/chance.ts';
import { describeFolds } from '../../../definition/common-options.ts';
import {
  type Coefficients,
  type LEAST_SQUARES,
  limitsMethods,
  limitsOf,
  limitsSentence,
  type LimitValues,
  type Names,
} from '../../../models/envelope/index.ts';
import { type Describer } from '../../../views/findings.ts';
import { bootstrapSentence } from '../../../views/wording.ts';
import type { SparseLinearValues } from '../fit-linear.ts';
import type { SparseOptions } from '../options.ts';
import type { SelectedValues } from '../select.ts';

export type Values = SelectedValues &
  Coefficients &
  LimitValues &
  Partial<Pick<SparseLinearValues, 'fTestActive' | 'baselines'>>;

export interface Presentation {
  readonly side: 'x' | 'y';
  /** "A sparse response envelope (Su, Zhu, Chen and Yang, 2016)" */
  readonly model: string;
  readonly diagnostics: readonly View[];
  /** For a GLM: the plain fit's names, and a sentence on what is modelled. */
  readonly glm?: { baseline: typeof LEAST_SQUARES; sentence: string };
}

/** Which variables the fit keeps, the strongest first, and what the limits then establish. */
export function findingSentences(
  side: 'x' | 'y',
  names: Names,
  kept: readonly string[],
  values: LimitValues & { readonly overall: OverallTest },
  describe: Describer,
): string {
  const [own, others] =
    side === 'x' ? [names.predictors, names.responses] : [names.responses, names.predictors];
  const all = counted(own.length, side === 'x' ? 'predictor' : 'response');
  const other =
    others.length <= 3
      ? listed(others)
      : `the ${counted(others.length, side === 'x' ? 'response' : 'predictor')}`;
  const purpose = side === 'x' ? `to predict ${other}` : `as responding to ${other}`;
  if (kept.length === 0) {
    return sentences(
      `The fit keeps none of the ${all} ${purpose}.`,
      !couldBeChance(values.overall) &&
        'Yet the test of no relation rejects, so do not report that there is no effect.',
    );
  }
  const isAll = kept.length === own.length;
  const limits = limitsOf(values);
  return sentences(
    `The fit keeps ${isAll ? 'all' : formatCount(kept.length)} of the ${all} ${purpose}. ${kept.length > 1 ? 'They are' : 'It is'} ${listed(kept)}.`,
    !isAll && 'The other coefficients are set to 0, which does not show that they are 0.',
    limits
      ? limitsSentence(limits, describe)
      : 'No limits can allow for this selection, so it establishes no single effect.',
  );
}

function dimensionChoice(options: SparseOptions, { tuning, basis }: Values, rows: number): string {
  if (options.u !== 'auto' || options.anchors !== 'auto') return `The dimension was fixed at ${basis.cols}.`;
  const rules = {
    ebic: 'the same criterion',
    cv: describeFolds(rows, options),
    bic: 'the dense envelope’s BIC at the sparse fit, with one more parameter for each active variable',
  };
  return `The dimension, ${basis.cols}, was chosen by ${rules[tuning.tune ?? 'bic']}.`;
}

function stepwiseSentence(options: SparseOptions, { tuning, refit, basis }: Values, rows: number): string {
  const what =
    options.u === 'auto'
      ? 'The active set and the dimension were'
      : `At the given dimension, ${basis.cols}, the active set was`;
  const rule =
    tuning.tune === 'cv'
      ? `${describeFolds(rows, options)}, with the variables ranked anew in each fold`
      : 'an extended BIC (after Chen and Chen, 2008)';
  return sentences(
    `${what} chosen by a stepwise search and ${rule}. This rule is Subspace’s own, and takes the place of the published group lasso; the estimates are not penalised.`,
    basis.cols > 0 &&
      !refit?.closed &&
      'The inactive variables were not required to be uncorrelated with the envelope, as they are in the published model, and were left out of the likelihood.',
    Boolean(refit?.components) &&
      `The active variables were too many for the rows, so the envelope was sought among their first ${refit?.components} principal components.`,
  );
}

function selectionSentence(options: SparseOptions, values: Values, rows: number): string {
  const { tuning, basis } = values;
  if (tuning.search === 'stepwise') return stepwiseSentence(options, values, rows);
  const criterion = tuning.tune === 'cv' ? describeFolds(rows, options) : 'BIC';
  const dimension = dimensionChoice(options, values, rows);
  if (options.active) return `The active set was given. ${dimension}`;
  if (basis.cols === 0) return dimension;
  if (options.penalty === 'threshold') {
    return `The shortest rows of the dense basis were set to zero, their number chosen by ${criterion}. ${dimension}`;
  }
  if (tuning.tune === 'ebic') {
    return `Unlike in the published method, the group-lasso path only proposed active sets: a stepwise search chose among them by the extended BIC of a refit, and the estimates and likelihood are those of the dense envelope on the chosen set. ${dimension}`;
  }
  const lasso = tuning.nu ? `an adaptive group lasso (exponent ${tuning.nu})` : 'a group lasso';
  const tuned = options.lambda === 'auto' ? ` chosen by ${criterion}` : '';
  return sentences(
    `Variables were selected by ${lasso} on the rows of the basis, with penalty ${formatNumber(tuning.lambda ?? 0, 3)}${tuned}.`,
    options.anchors === 'auto' && 'The unpenalised rows were chosen by pivoted QR, not by their position.',
    dimension,
  );
}

export function methodsParagraph(
  { model, side, glm }: Presentation,
  options: SparseOptions,
  values: Values,
  rows: number,
): string {
  const { spiceLambda } = values.tuning;
  const resampled = side === 'x' ? '(x, y) pairs' : 'residual rows';
  return sentences(
    `${model} was fitted to ${counted(rows, 'row')}.`,
    spiceLambda !== null &&
      `The covariances were regularised by SPICE with penalty ${formatNumber(spiceLambda, 3)}; the coefficients use the sample covariances.`,
    selectionSentence(options, values, rows),
    values.se !== null &&
      'Standard errors are asymptotic, assume normality, and treat the dimension and the active set as known: they ignore the selection.',
    limitsMethods(
      limitsOf(values),
      glm ? 'the 90% interval of the plain GLM on all the predictors' : undefined,
      'the 95% interval of the sparse fit, widened to match, whichever variables were selected',
    ),
    bootstrapSentence(
      options.bootstrap,
      `of ${resampled}, with the tuning held fixed${options.active ? '' : ' and the variables selected anew'}`,
    ),
  );
}
