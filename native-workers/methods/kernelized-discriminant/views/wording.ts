import { formatNumber, formatPercent } from '../../../../src-shared/format.ts';
import type { KeyFigure } from '../../../../src-shared/views.ts';
import { counted, formatCount, listed, sentences } from '../../../../src-shared/wording.ts';
import { couldBeChance } from '../../../definition/chance.ts';
import { describeFolds } from '../../../definition/common-options.ts';
import type { Fitted } from '../../../definition/define-method.ts';
import { descendingOrder } from '../../../linalg/vector.ts';
import { guessingAccuracy } from '../../../stats/classes.ts';
import { accuracySentence } from '../../../views/accuracy-sentence.ts';
import { settingFigure } from '../../../views/wording.ts';
import { cellCount, observe, responsesOf } from '../cells.ts';
import type { KldaInputs, KldaValues } from '../klda-fit.ts';
import type { KldaModel } from '../klda-model.ts';
import type { KldaOptions } from '../options.ts';

export type KldaFit = Fitted<KldaInputs, KldaOptions, KldaModel, KldaValues>;

const NAMES = { mean: 'KLDA-M', discriminant: 'KLDA-D' };

export function summaryOf({ inputs: { x, y }, options, values }: KldaFit): string {
  const { selected, importance, heldOut, screened } = values;
  const predictors = counted(x.names.length, 'predictor');
  if (selected.length === 0) {
    return `None of the ${predictors} is selected, so every row gets the likeliest ${listed(y.names, 4)} of the prior.`;
  }
  const first = descendingOrder(importance)
    .slice(0, Math.min(3, selected.length))
    .map((j) => x.names[j]);
  const rivals = heldOut?.slice(1).map(({ jointAccuracy }) => jointAccuracy) ?? [];
  const guessing = guessingAccuracy(observe(responsesOf(y).cells).counts);
  const isDoubtful = couldBeChance(values.overall);
  return sentences(
    heldOut && accuracySentence(predictors, y.names, heldOut[0].jointAccuracy, 'held-out', guessing),
    heldOut && 'Those rows also chose the tuning, so expect less on new ones.',
    rivals.length > 0 && `Linear discriminant analysis reaches ${formatPercent(Math.max(...rivals))}.`,
    `The fit selects ${selected.length === (screened ?? x.names).length ? 'all' : formatCount(selected.length)} of the ${screened ? `${counted(screened.length, 'predictor')} that passed a screening` : predictors}${isDoubtful ? '' : `, led by ${listed(first)}`}.`,
    options.lambda === 'auto' &&
      !isDoubtful &&
      selected.length > Math.max((screened ?? x.names).length / 2, 5) &&
      'Tuning for prediction often keeps variables that matter little, so rank them by importance.',
  );
}

export function figuresOf({ inputs: { x }, options, model, values }: KldaFit): KeyFigure[] {
  const { heldOut } = values;
  return [
    ...(heldOut
      ? [
          {
            label: 'Held-out accuracy',
            value: formatPercent(heldOut[0].jointAccuracy),
            note: 'every label right; these rows chose the tuning',
          },
        ]
      : []),
    {
      label: 'Variables selected',
      value: formatCount(values.selected.length),
      note: `of ${formatCount(x.names.length)}`,
    },
    {
      label: 'Combinations seen',
      value: formatCount(values.observedCells),
      note: `of ${formatCount(cellCount(model.levels))}`,
    },
    settingFigure('Penalty λ', formatNumber(model.settled.lambda), options.lambda === 'auto'),
    settingFigure('Ridge γ', formatNumber(model.settled.gamma), options.gamma === 'auto'),
  ];
}

export function methodsParagraph({
  inputs: { x, y, xValid },
  options,
  model: { settled },
  values,
}: KldaFit): string {
  const { rows } = x.matrix;
  const priors = {
    latent: `a latent class model with ${counted(settled.priorRank, 'class', 'classes')}`,
    empirical: 'their frequencies',
    uniform: 'uniform',
  };
  const tuned = (['lambda', 'gamma', 'kernel', 'priorRank'] as const).filter(
    (key) =>
      options[key] === 'auto' && (key !== 'priorRank' || (options.prior === 'latent' && y.names.length > 1)),
  );
  const names = { lambda: 'λ', gamma: 'γ', kernel: 'the kernel', priorRank: 'the number of latent classes' };
  const heldOut = xValid.names.length > 0 ? 'on a validation sample' : `in ${describeFolds(rows, options)}`;
  const loss = {
    deviance: 'deviance, where the authors use accuracy,',
    accuracy: 'joint accuracy',
    hamming: 'the number of wrong labels',
  };
  return sentences(
    `${counted(y.names.length, 'categorical response')} in ${counted(rows, 'row')} were modelled jointly from ${counted(x.names.length, options.standardize ? 'standardised predictor' : 'predictor')} by kernelized discriminant analysis (${NAMES[options.estimator]}; Jin, Zhang and Molstad, 2025), with the ${settled.kernel} kernel, λ = ${formatNumber(settled.lambda)} and γ = ${formatNumber(settled.gamma)}.`,
    values.screened &&
      `Only the ${counted(values.screened.length, 'predictor')} whose variance the labels explained best were fitted, a screening that any folds repeated on their own training rows.`,
    `The prior of the label combinations was ${priors[options.prior]}.`,
    Boolean(values.tuning) &&
      tuned.length > 0 &&
      `We chose ${listed(tuned.map((key) => names[key]))} by ${loss[options.criterion]} ${heldOut}.`,
    `The paper's objective was minimised by exact group updates${options.estimator === 'discriminant' ? ' within a dual ascent' : ''} rather than by proximal gradient steps. The authors' scripts scale the kernel, so their λ is this one over the root of the number of seen combinations.`,
  );
}
