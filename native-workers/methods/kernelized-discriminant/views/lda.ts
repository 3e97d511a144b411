import { formatPercent } from '../../../../src-shared/format.ts';
import type { View } from '../../../../src-shared/views.ts';
import { counted, formatCount, sentences } from '../../../../src-shared/wording.ts';
import type { Assessment, DashboardDraft, Fitted } from '../../../definition/define-method.ts';
import { type Matrix, transpose } from '../../../linalg/matrix.ts';
import { guessingAccuracy } from '../../../stats/classes.ts';
import { accuracySentence } from '../../../views/accuracy-sentence.ts';
import { numbered } from '../../../views/cells.ts';
import { columnsOf, table } from '../../../views/tables.ts';
import { accuracyOf } from '../accuracy.ts';
import { observe, responsesOf } from '../cells.ts';
import { newResponses } from '../held-out.ts';
import { classify, type LdaFit, type LdaInputs, ldaProbabilities } from '../lda-fit.ts';
import type { LdaOptions } from '../options.ts';
import { accuracyTable, confusionMaps, fisherPlot, marginalTable, newRowViews, rocCurves } from './shared.ts';

type Shown = Fitted<LdaInputs, LdaOptions, LdaFit['model'], LdaFit['values']>;
type RuleValues = Pick<LdaFit['values'], 'classes' | 'scaling' | 'singularValues' | 'proportion' | 'means'>;

/** `suffix` ends the ids, and `of` the titles. */
function ruleTables(names: readonly string[], rule: RuleValues, suffix: string, of: string): View[] {
  const { classes = [], scaling, singularValues = [], proportion, means } = rule;
  if (!scaling || !means || scaling.cols === 0) return [];
  const directions = numbered('Discriminant', scaling.cols);
  const variables = [{ label: 'Variable', values: names }];
  return [
    table(
      {
        id: `directions${suffix}`,
        title: `Discriminant directions${of}`,
        note: 'The share is of the variance between the classes.',
      },
      [{ label: 'Direction', values: directions }],
      [
        { label: 'Singular value', values: singularValues },
        { label: 'Share', values: proportion, format: 'percent' },
      ],
    ),
    table(
      {
        id: `scaling${suffix}`,
        title: `Coefficients of the directions${of}`,
        detail: scaling.data.length > 100,
      },
      variables,
      columnsOf(scaling, directions),
    ),
    table(
      { id: `means${suffix}`, title: `Class means${of}`, detail: means.data.length > 100 },
      variables,
      columnsOf(transpose(means), classes),
    ),
  ];
}

export function ldaDashboard({ inputs: { x, y }, options, model, values }: Shown): DashboardDraft {
  const { trainingError, looError, validationFolds, fits } = values;
  const responses = responsesOf(y);
  const fitted = classify(model, x.matrix);
  const training = accuracyOf('Training rows', responses, fitted.cells);
  const leftOut = values.heldOut && { ...values.heldOut[0], classifier: 'Held-out rows' };
  const validation =
    looError === undefined ? `${validationFolds}-fold cross-validation` : 'leave-one-out cross-validation';
  const note = leftOut ? `Of held-out rows, by ${validation}.` : 'Of the training rows, and so optimistic.';
  const scoresFor = (m: number): Matrix => (fits?.[m] ?? values).scores ?? x.matrix;
  const accuracy = (leftOut ?? training).jointAccuracy;
  return {
    summary: sentences(
      accuracySentence(
        counted(x.names.length, 'predictor'),
        y.names,
        accuracy,
        leftOut ? 'held-out' : 'training',
        guessingAccuracy(observe(responses.cells).counts),
      ),
      !leftOut && 'Expect less on new rows.',
    ),
    figures: [
      ...(leftOut ? [{ label: 'Held-out error', value: formatPercent(1 - accuracy), note: validation }] : []),
      { label: 'Training error', value: formatPercent(trainingError), note: 'optimistic' },
      model.cells
        ? { label: 'Classes', value: formatCount(model.cells.length) }
        : { label: 'Rules', value: formatCount(model.rules.length) },
    ],
    views: [
      fisherPlot(y, responses, scoresFor),
      confusionMaps(
        { id: 'confusion', title: 'Confusion matrix', note },
        y.names,
        model.levels,
        leftOut ?? training,
      ),
      rocCurves(
        { id: 'roc', title: 'ROC curve', note },
        y.names,
        responses,
        model.heldOutProbabilities ?? ldaProbabilities(model, fitted.scores).marginalProbabilities,
      ),
      accuracyTable(
        { id: 'accuracy', title: 'Accuracy' },
        y.names,
        leftOut ? [leftOut, training] : [training],
      ),
      ...(fits?.flatMap((fit, m) => ruleTables(x.names, fit, `-${m + 1}`, `: ${y.names[m]}`)) ??
        ruleTables(x.names, values, '', '')),
    ],
    methodsParagraph: sentences(
      `Linear discriminant analysis was fitted to ${counted(x.matrix.rows, 'row')} of ${counted(x.names.length, 'predictor')}, with the class means and the pooled covariance (divisor n − K).`,
      y.names.length > 1 &&
        (fits ? 'Each label had a rule of its own.' : 'Each observed combination of labels was a class.'),
      options.prior === 'uniform' ? 'The prior was uniform.' : 'The prior was the class shares.',
      leftOut && `The error was estimated by ${validation}, with the prior held fixed.`,
    ),
  };
}

export function assessLda({ inputs: { y }, model }: Shown, fresh: LdaInputs): Assessment {
  const probabilities = (): Matrix[] =>
    ldaProbabilities(model, classify(model, fresh.x.matrix).scores).marginalProbabilities;
  const listing = (): View => marginalTable(y.names, model.levels, probabilities(), fresh.x.rowNumbers);
  if (fresh.y.matrix.cols === 0) return { views: () => [listing()] };
  const truth = newResponses(fresh.y, model.levels);
  const test = [accuracyOf('LDA', truth, classify(model, fresh.x.matrix).cells)];
  return {
    values: { test },
    views: () => [...newRowViews(y.names, truth, test, probabilities()), listing()],
  };
}
