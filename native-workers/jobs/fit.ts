import { InputError } from '../../src-shared/errors.ts';
import { type FitOutcome, VIEWS_STAGE } from '../../src-shared/jobs.ts';
import { pack } from '../../src-shared/packed.ts';
import type { Result } from '../../src-shared/result.ts';
import type { SpecOn } from '../../src-shared/spec.ts';
import { counted } from '../../src-shared/wording.ts';
import { NO_COLUMNS } from '../data/design/coding.ts';
import { rowCounts } from '../data/design/facts.ts';
import {
  type Codings,
  type Design,
  designForFit,
  designForPrediction,
  type FitDesign,
} from '../data/design/inputs.ts';
import { groupCodes } from '../data/design/rows.ts';
import type { LoadedInput } from '../data/design/selection.ts';
import { type FinishedFit, type Method } from '../definition/define-method.ts';
import { loadMethod } from '../methods/families.ts';
import { Random } from '../resample/random.ts';
import { unmarked } from '../resample/relearn.ts';
import { createRun, type RunHooks } from '../resample/run.ts';
import { toPlainRecord } from './plain.ts';
import { fittedAmong, type FittedRows, recordRows } from './prediction/fitted-rows.ts';
import { outsideOf, outsideWarnings } from './prediction/outside.ts';
import { byResponse } from './prediction/responses.ts';
import { alignPrediction, predictDesign } from './prediction/rows.ts';
import { namesOfRows, predictionTable } from './prediction/table.ts';
import { testFigures, testResult } from './prediction/test-set.ts';
import { findTruth } from './prediction/truth.ts';
import { completeDashboard } from './presentation/dashboard.ts';
import { withLabels } from './presentation/labels.ts';
import { testViews, type TestViews } from './presentation/test-views.ts';
import {
  foldsWithinGroups,
  independenceWarning,
  sampleOf,
  SCREENING_WARNING,
  withScreeningTest,
} from './sample.ts';

/** What a project keeps of a fit in order to predict from it. */
export interface SavedModel {
  readonly model: unknown;
  readonly codings: Codings;
  /** The column that labels the rows. */
  readonly label?: string;
  /** Absent without a response, and in a model of version 0.1.0. */
  readonly fitted?: FittedRows;
}

/** Refuses an unknown method or a bad option before any data is read. */
export async function checkSpec(
  spec: Pick<SpecOn<unknown>, 'method' | 'options' | 'predict' | 'resume' | 'filterNewRows'>,
): Promise<Method> {
  const method = await loadMethod(spec.method);
  method.configure(spec.options);
  if (spec.predict && !method.predict) {
    throw new InputError(`${method.id} does not predict. Remove "predict" from the spec.`);
  }
  if (spec.filterNewRows !== undefined && !spec.predict) {
    throw new InputError(
      '"filterNewRows" is about the rows under "predict", and there are none. Give those, or remove it.',
    );
  }
  if (spec.resume !== undefined && !method.info.resumes) {
    throw new InputError(`${method.id} cannot be trained further. Fit it afresh.`);
  }
  return method;
}

/** The new rows with whichever outcomes the spec gives for them. */
function withOutcomes(
  { info }: Method,
  codings: Codings,
  given: Record<string, LoadedInput>,
  filter?: boolean,
): Design {
  const absent = info.roles.filter(({ key }) => !given[key]).map(({ key }) => [key, NO_COLUMNS]);
  const roles = info.roles.map((role) => ({ ...role, outcome: false }));
  return designForPrediction({ ...info, roles }, { ...codings, ...Object.fromEntries(absent) }, given, {
    filter,
  });
}

export async function runFit(
  spec: SpecOn<LoadedInput>,
  views: boolean,
  hooks: RunHooks = {},
  keepModel = false,
): Promise<FitOutcome> {
  const method = await checkSpec(spec);
  const started = performance.now();
  const { inputs, ...rest } = spec;
  const design = designForFit(method.info, inputs, { rows: spec.rows, seed: spec.seed, views });
  // The fit starts once this call has returned, so that nothing holds on to the source datasets during it.
  return Promise.resolve().then(() =>
    fitDesign({ method, design, started }, rest, { views, keepModel }, hooks),
  );
}

type Rest = Omit<SpecOn<LoadedInput>, 'inputs'>;

/** Runs the method, and adds to `warnings` what it and the sample give cause for. */
async function fitMethod(
  method: Method,
  design: FitDesign,
  spec: Rest,
  hooks: RunHooks,
  warnings: Set<string>,
): Promise<FinishedFit> {
  const { settled, unscreened, loss } = design;
  const groups = settled.groups && groupCodes(settled.groups, design.rows);
  const plain = sampleOf(design, groups);
  const sample = unscreened ? withScreeningTest(plain, unscreened, spec.seed) : plain;
  const run = createRun(Random.fromSeed(spec.seed), {
    ...hooks,
    sample,
    warn: (message) => warnings.add(message),
  });
  if (unscreened) run.warn(SCREENING_WARNING);
  run.progress('Fitting', 0);
  try {
    const fit = await method.configure(foldsWithinGroups(method.info, spec.options, groups))(
      design.inputs,
      run,
    );
    const doubt = groups && independenceWarning(fit.values);
    if (doubt) run.warn(doubt);
    return fit;
  } catch (error) {
    throw loss && error instanceof InputError ? new InputError(`${loss} ${error.message}`) : error;
  }
}

/** The test set's part of the result, and of the dashboard. */
function assessTestSet(
  method: Method,
  model: unknown,
  design: FitDesign,
  test: Design,
  warnings: Set<string>,
) {
  if (!method.predict) {
    warnings.add(`${method.info.title} does not predict, so the test rows were only left out of the fit.`);
    return { result: testResult(test.rows) };
  }
  const prediction = predictDesign(method, model, test);
  const figures = testFigures(prediction, design.responses, test.rows, design.inputs.y);
  const views = (): TestViews => {
    const predicted = byResponse(prediction, test, design.rows.length);
    const truths = predicted.length === design.responses.length ? design.responses : [];
    const all = predictionTable(
      predicted.map((response, j) => ({ ...response, truth: truths[j] })),
      test,
      { outside: outsideOf(prediction) },
    );
    const rows = test.rows.map((row) => all.rows[row]);
    const names = predicted.map(({ name }) => name);
    const shown = testViews(
      figures,
      names,
      test.rows,
      prediction.expectiles?.every((tau) => tau === 0.5) ?? true,
    );
    return {
      ...shown,
      views: [
        ...shown.views,
        { ...all, id: 'test-predictions', title: 'Predictions for the test set', rows, detail: true },
      ],
    };
  };
  return { result: testResult(test.rows, prediction, figures), views };
}

/** A method's own figures on new rows count every row that it is given. */
function warnOfFittedRows(
  { info }: Method,
  design: FitDesign,
  fresh: Design,
  truth: LoadedInput,
  warnings: Set<string>,
): void {
  const role = info.roles.find(({ key }) => key === 'y');
  const columns = role && findTruth(role, design.codings.y, truth, [truth], []);
  const count = columns ? fittedAmong(recordRows(design, design.responses), fresh, columns).size : 0;
  if (count === 0) return;
  warnings.add(
    `The rows under "predict" include ${counted(count, 'row')} that the fit has already seen, so the figures on new rows are too good. Use other rows, or a test set.`,
  );
}

async function fitDesign(
  { method, design, started }: { method: Method; design: FitDesign; started: number },
  spec: Rest,
  { views, keepModel }: { views: boolean; keepModel: boolean },
  hooks: RunHooks,
): Promise<FitOutcome> {
  const { codings, settled, responses } = design;
  const filter = spec.filterNewRows;
  const fresh = spec.predict && designForPrediction(method.info, codings, spec.predict, { filter });
  const warnings = new Set([...design.warnings, ...(fresh?.warnings ?? [])]);
  const fit = await fitMethod(method, design, spec, hooks, warnings);

  const test = design.test && assessTestSet(method, fit.model, design, design.test, warnings);
  const prediction = fresh && predictDesign(method, fit.model, fresh);
  const predicted = prediction && alignPrediction(prediction, fresh);
  const label = spec.predict && namesOfRows(Object.values(spec.predict)[0].dataset, settled.label?.name);
  for (const warning of prediction ? outsideWarnings(prediction, fresh, label) : []) warnings.add(warning);
  const assessment = spec.predict && fit.assess?.(withOutcomes(method, codings, spec.predict, filter).inputs);
  if (assessment && fresh && spec.predict?.y) {
    warnOfFittedRows(method, design, fresh, spec.predict.y, warnings);
  }
  const roles = Object.entries(design.inputs);
  const result: Result = {
    method: method.id,
    options: toPlainRecord(fit.options),
    seed: spec.seed,
    data: {
      ...rowCounts(settled, design.filled),
      variables: Object.fromEntries(roles.map(([role, { names }]) => [role, [...names]])),
    },
    values: {
      ...toPlainRecord(fit.values),
      ...predicted?.values,
      ...toPlainRecord(assessment?.values ?? {}),
    },
    ...(predicted && { predictions: predicted.predictions }),
    ...(test && { test: test.result }),
    warnings: [...warnings],
    seconds: (performance.now() - started) / 1000,
  };
  const saved = (): SavedModel => ({
    model: design.learnt === 'steps' ? unmarked(fit.model) : fit.model,
    codings,
    label: settled.label?.name,
    fitted: method.predict && responses.length > 0 ? recordRows(design, responses) : undefined,
  });
  if (!views) return keepModel && method.predict ? { result, model: pack(saved()) } : { result };

  hooks.progress?.(VIEWS_STAGE, 1);
  const dashboard = completeDashboard(fit.views(), design, test?.views?.());
  if (prediction && spec.predict) {
    dashboard.views.push(
      ...withLabels(
        (assessment?.views() ?? []).flatMap((view) => view || []),
        label,
        true,
      ),
      predictionTable(byResponse(prediction, fresh, design.rows.length), fresh, {
        label,
        outside: outsideOf(prediction),
      }),
    );
  }
  return { result, presentation: { dashboard, model: pack(saved()) } };
}
