// Applies a stored fit to new rows.
import { findById } from '../../../src-shared/catalogue.ts';
import type { Predictions } from '../../../src-shared/jobs.ts';
import { designForPrediction } from '../../data/design/inputs.ts';
import type { LoadedInput } from '../../data/design/selection.ts';
import { METHODS } from '../../methods/registry.ts';
import type { SavedModel } from '../fit.ts';
import { accuracyOf } from './accuracy.ts';
import { byResponse } from './responses.ts';
import { predictDesign } from './rows.ts';
import { predictionTable } from './table.ts';
import { findTruth } from './truth.ts';

interface StoredFit extends SavedModel {
  readonly method: string;
  /** How many rows it was fitted to. */
  readonly rows: number;
}

export function predictNewRows(fit: StoredFit, given: Readonly<Record<string, LoadedInput>>): Predictions {
  const method = findById(METHODS, fit.method);
  const { y: namedTruth, ...byRole } = given;
  const sources = Object.values(byRole);
  const design = designForPrediction(method.info, fit.codings, byRole);
  const predicted = byResponse(predictDesign(method, fit.model, design), design, fit.rows);

  const role = method.info.roles.find(({ key }) => key === 'y');
  const truths =
    role && predicted.length === fit.codings.y.columns.length
      ? findTruth(role, fit.codings.y, namedTruth, sources, design.warnings)
      : undefined;
  const responses = predicted.map((response, j) => ({ ...response, truth: truths?.[j] }));
  return {
    table: predictionTable(responses, design, sources[0].dataset),
    ...accuracyOf(responses, design.rows),
    warnings: design.warnings,
  };
}
