// Applies a stored fit to new rows.
import { findById } from '../../../src-shared/catalogue.ts';
import type { JobTypes, Predictions } from '../../../src-shared/jobs.ts';
import { counted } from '../../../src-shared/wording.ts';
import { designForPrediction } from '../../data/design/inputs.ts';
import type { LoadedInput } from '../../data/design/selection.ts';
import { METHODS } from '../../methods/registry.ts';
import type { SavedModel } from '../fit.ts';
import { withLabels } from '../presentation/labels.ts';
import { accuracyOf } from './accuracy.ts';
import { fittedAmong } from './fitted-rows.ts';
import { outsideOf, outsideWarnings } from './outside.ts';
import { byResponse } from './responses.ts';
import { alignPrediction, predictDesign } from './rows.ts';
import { namesOfRows, predictionTable } from './table.ts';
import { findTruth } from './truth.ts';

interface StoredFit extends SavedModel {
  readonly method: string;
  /** How many rows it was fitted to. */
  readonly rows: number;
}

/** Every row is predicted, unless `filter` asks for the fit's filters. Fitted rows are predicted, but not scored. */
export function predictNewRows(
  fit: StoredFit,
  given: Readonly<Record<string, LoadedInput>>,
  { filter = false } = {},
): Predictions {
  const method = findById(METHODS, fit.method);
  const { y: namedTruth, ...byRole } = given;
  const sources = Object.values(byRole);
  const design = designForPrediction(method.info, fit.codings, byRole, { filter });
  const prediction = predictDesign(method, fit.model, design);
  const predicted = byResponse(prediction, design, fit.rows);

  const role = method.info.roles.find(({ key }) => key === 'y');
  const truths =
    role && predicted.length === fit.codings.y.columns.length
      ? findTruth(role, fit.codings.y, namedTruth, sources, design.warnings)
      : undefined;
  const responses = predicted.map((response, j) => ({ ...response, truth: truths?.[j] }));
  const fitted = truths && fit.fitted ? fittedAmong(fit.fitted, design, truths) : new Set<number>();
  const label = namesOfRows(sources[0].dataset, fit.label);
  const { figures, views } = accuracyOf(responses, design.rows, fitted);
  const warnings = [...design.warnings, ...outsideWarnings(prediction, design, label)];
  if (fitted.size > 0) {
    warnings.push(
      fitted.size === design.rows.length
        ? 'These are the rows that were fitted, so no accuracy is given. Use other rows, or a test set.'
        : `The accuracy leaves out ${counted(fitted.size, 'row')} that the fit has already seen.`,
    );
  } else if (figures.length > 0 && !fit.fitted) {
    warnings.push(
      'This fit was stored without a record of its rows. If any of them are among these, the accuracy is too good. Run the analysis again to have them left out.',
    );
  }
  return {
    table: predictionTable(responses, design, { label, fitted, outside: outsideOf(prediction) }),
    figures,
    views: withLabels(views, label, true),
    warnings,
  };
}

/** The predictions and their keys, as a result holds them. */
export function predictValues(
  id: string,
  { model, codings, label }: SavedModel,
  given: Readonly<Record<string, LoadedInput>>,
): JobTypes['predict-values']['output'] {
  const method = findById(METHODS, id);
  const design = designForPrediction(method.info, codings, given, { filter: false });
  const prediction = predictDesign(method, model, design);
  const names = namesOfRows(Object.values(given)[0].dataset, label);
  const warnings = [...design.warnings, ...outsideWarnings(prediction, design, names)];
  return { ...alignPrediction(prediction, design), warnings };
}
