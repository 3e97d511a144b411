// The frame around an estimator for arrays: coding, screening, prediction, the ROC curve and the bootstrap.
import type { MethodInfo, Role } from '../../../../src-shared/catalogue.ts';
import { InputError } from '../../../../src-shared/errors.ts';
import { keepVarying, requireRows, warnOfUnequalScales } from '../../../definition/checks.ts';
import { foldOptions } from '../../../definition/common-options.ts';
import { overallResult } from '../../../definition/common-results.ts';
import { defineMethod, type Method } from '../../../definition/define-method.ts';
import { GROUPS } from '../../../definition/groups.ts';
import type { OptionSet, OptionValues } from '../../../definition/options.ts';
import type { ResultSet, ResultsFor } from '../../../definition/results.ts';
import { NumericalError } from '../../../linalg/errors.ts';
import { cellMeans } from '../../../linalg/implicit-rows.ts';
import { type Matrix, selectRows, zeros } from '../../../linalg/matrix.ts';
import { columnMeans } from '../../../linalg/moments.ts';
import { zeroVector } from '../../../linalg/vector.ts';
import {
  applyForward,
  codeOptionalResponse,
  defineStability,
  FORWARD_RULE,
  forwardRule,
  kindOf,
  onRows,
  predictByOption,
  predictForward,
  predictionOf,
  type ReductionModel,
  relationTest,
  type Response,
  responseOption,
  scoresOf,
  stabilityOption,
  unlessHuge,
} from '../../../models/reduction/index.ts';
import { defineFolds } from '../../../resample/cross-validation.ts';
import type { Run } from '../../../resample/run.ts';
import { CLASS_ORDER_CORRECTION, classOrderOption } from '../../../stats/classes.ts';
import { COPIES_CORRECTION, copiesOf, repeatedRowsOption } from '../../../stats/copies.ts';
import { applyBayes, type BayesRule } from './bayes-rule.ts';
import { type BinaryCoding, codedMatrix, learnBinary } from './binary.ts';
import { arrayDashboard, type ArrayDashboardParts, type Context } from './dashboard.ts';
import type { ArrayEstimate, ArrayProblem } from './problem.ts';
import { frameResults } from './results.ts';
import { areaP, crossValidatedRoc, logOddsOf, rocOption } from './roc.ts';
import { prescreened, prescreenOption, withoutConstantSlices } from './screening.ts';

const commonOptions = {
  response: responseOption,
  bootstrap: stabilityOption,
  roc: rocOption,
  ...foldOptions(5, { roc: [true] }),
  predictBy: predictByOption(`Bayes’ rule where the method models the arrays, and else ${FORWARD_RULE}`),
  classOrder: classOrderOption,
  repeatedRows: repeatedRowsOption,
};

export type CommonOptions = OptionValues<typeof commonOptions> & { readonly prescreen?: 'none' | number[] };

interface Multilinear<Options extends OptionSet, Values, Y> extends Pick<
  MethodInfo,
  'id' | 'title' | 'question' | 'keywords' | 'citation' | 'needs' | 'memory' | 'corrections'
> {
  /** `y` must be required unless Y admits null. */
  readonly roles: { readonly y: Role; readonly f?: Role };
  readonly options: Options;
  /** The keys of `ArrayEstimate.values`. */
  readonly results: ResultsFor<NoInfer<Values>>;
  /** The arrays must be two-valued, and reach the estimator as 0 and 1. They cannot be prescreened. */
  readonly binary?: boolean;
  readonly dropsConstantSlices?: boolean;
  estimate(
    problem: ArrayProblem<Y>,
    options: OptionValues<Options>,
    run: Run,
  ): ArrayEstimate<Values> | Promise<ArrayEstimate<Values>>;
  describe(values: Values, options: OptionValues<Options>, context: Context): ArrayDashboardParts;
}

interface ArrayModel extends ReductionModel {
  readonly bayes: BayesRule | null;
  readonly coding: BinaryCoding | null;
}

type Data<Y> = Omit<ArrayProblem<Y>, 'center' | 'screens'>;

/** A slice that varies in this many rows of a fold varies in the fold. */
const GLANCE_ROWS = 4;

function arraysRole(binary: boolean): Role {
  const kind = binary ? 'A two-valued' : 'A numeric';
  return {
    label: 'Predictors',
    help: `${kind} matrix or tensor for each row. A table counts as an array of one mode.`,
    text: 'refuse',
    min: 1,
    array: true,
  };
}

export function defineMultilinear<
  Options extends OptionSet,
  Values extends object,
  Y extends Response | null = Response,
>(method: Multilinear<Options, Values, Y>): Method {
  type AllOptions = OptionValues<Options> & CommonOptions;
  type Shared = [Data<Y>, AllOptions, ArrayProblem['start']?];
  const { id, title, question, citation, binary = false } = method;
  const isSupervised = method.roles.y.min > 0;

  async function reduce(data: Data<Y>, options: AllOptions, run: Run) {
    const whole = { ...data, center: columnMeans(data.X), screens: data.shape.map(() => null) };
    keepVarying({ matrix: data.X, names: data.names }, 'Such a cell says nothing about the rows.', run);
    const varying = method.dropsConstantSlices ? withoutConstantSlices(whole, run) : whole;
    const estimate = await method.estimate(prescreened(varying, options.prescreen ?? 'none'), options, run);
    const predictBy = estimate.isLogistic ? 'linear' : options.predictBy;
    return {
      ...estimate,
      rule: predictBy === 'auto' ? estimate.rule : undefined,
      predictBy,
      center: whole.center,
    };
  }

  const stabilityOf = defineStability(
    id,
    async ([data, options]: Shared, rows, run) => (await reduce(onRows(data, rows), options, run)).basis,
  );

  /** Bayes' rule of the `train` rows, without a copy of them. Null if a slice may be constant there, which needs `reduce`. */
  async function updatedRule([data, options, start]: Shared, train: readonly number[], run: Run) {
    const center = cellMeans({ X: data.X, rows: train });
    const others = onRows({ ...data, X: zeros(data.X.rows, 0) }, train);
    const problem = { ...others, X: data.X, rows: train, start, center, screens: data.shape.map(() => null) };
    const glance = { ...problem, X: selectRows(data.X, train.slice(0, GLANCE_ROWS)) };
    if (withoutConstantSlices(glance, run) !== glance) return null;
    const { rule } = await method.estimate(problem, options, run);
    return rule && { rule, center };
  }

  const heldOutOdds = defineFolds(`${id}/fold`, async (shared: Shared, { train, test }, run) => {
    const [data, options, start] = shared;
    const odds = zeroVector(test.length);
    const fresh = selectRows(data.X, test);
    try {
      const updated = start && (await updatedRule(shared, train, run));
      if (updated) return logOddsOf(applyBayes(updated.rule, updated.center, fresh));
      const training = onRows(data, train);
      const fit = await reduce(training, options, run);
      const forward = (): Matrix =>
        applyForward(
          forwardRule(
            scoresOf(fit, training.X),
            training.response as Response,
            run.random,
            fit.predictBy,
            null,
          ),
          scoresOf(fit, fresh),
        );
      odds.set(logOddsOf(fit.rule ? applyBayes(fit.rule, fit.center, fresh) : forward()));
      return odds;
    } catch (error) {
      if (error instanceof InputError || error instanceof NumericalError) return odds.fill(NaN);
      throw error;
    }
  });

  return defineMethod({
    id,
    title,
    group: GROUPS.multilinear,
    question,
    keywords: ['tensor SDR', ...(method.keywords ?? [])],
    citation,
    needs: { array: 'x', ...method.needs },
    memory: method.memory,
    roles: { x: arraysRole(binary), ...method.roles } as {
      x: Role;
      y: Role & { outcome: true };
      f: Role & { outcome: true };
    },
    options: {
      ...method.options,
      ...(!binary && { prescreen: prescreenOption }),
      ...commonOptions,
    } as OptionSet,
    // The compiler cannot list the keys of a generic Values; each method's own declaration is checked against them.
    results: {
      ...frameResults,
      ...method.results,
      ...(isSupervised && { overall: overallResult }),
    } satisfies ResultSet as never,
    corrections: [CLASS_ORDER_CORRECTION, COPIES_CORRECTION, ...(method.corrections ?? [])],

    async fit({ x, y, f }, given, run) {
      const options = given as AllOptions;
      requireRows(x.matrix.rows, 3, title, 'Add rows, or remove variables with missing values.');
      const response = codeOptionalResponse(y, options);
      const coding = binary ? learnBinary(x) : null;
      const X = codedMatrix(x, coding);
      if (!binary) warnOfUnequalScales(x, run);
      const copies = response && copiesOf([X, response.matrix], options.repeatedRows, run);
      const functions = f?.names.length ? { matrix: f.matrix, names: f.names, shape: f.shape } : null;
      const data = {
        X,
        shape: x.shape,
        modes: x.modes,
        names: x.names,
        response: response as Y,
        f: functions,
        resample: false,
      };
      const { basis, center, values, rule, resolved, readBack, keptInFolds, foldStart, predictBy } =
        await reduce(data, options, run);
      const scores = scoresOf({ basis, center }, X);
      const roc = await crossValidatedRoc(
        response,
        options,
        (folds) => heldOutOdds(run, [data, { ...options, ...keptInFolds }, rule && foldStart], folds),
        copies,
        run,
      );
      const aucP = areaP(roc, response, copies, run);
      const overall =
        isSupervised && response
          ? relationTest({ ...data, response, copies, heldOutP: aucP }, 'trend', run)
          : undefined;
      const plan = { basis, rows: X.rows, resamples: options.bootstrap };
      const bootstrap = await stabilityOf(run, [data, { ...options, ...resolved }], plan);
      const model: ArrayModel = {
        basis,
        center,
        rule: response && forwardRule(scores, response, run.random, predictBy, copies),
        bayes: rule ?? null,
        coding,
      };
      const classes = response?.classes ?? undefined;
      return {
        model,
        values: {
          basis: unlessHuge(basis),
          center,
          ...values,
          scores: unlessHuge(scores),
          classes,
          auc: roc?.area,
          aucP,
          roc,
          bootstrap,
          overall,
        },
        resolved: { ...resolved, ...readBack, ...(response && { response: kindOf(response) }) },
      };
    },

    predict(model, { x }) {
      const matrix = codedMatrix(x, model.coding);
      if (!model.bayes) return predictForward(model, { x: { ...x, matrix } });
      return predictionOf(
        model.rule?.response.classes ?? null,
        applyBayes(model.bayes, model.center, matrix),
      );
    },

    views({ inputs: { x }, options: given, model, values }) {
      const options = given as AllOptions;
      const context = { modes: x.modes, names: x.names, basis: model.basis };
      const scores = model.rule?.scores ?? scoresOf(model, codedMatrix(x, model.coding));
      const rows = { scores, response: model.rule?.response ?? null, rowNumbers: x.rowNumbers };
      const { roc, aucP, bootstrap, overall } = values;
      return arrayDashboard(
        { title, x, rows, options, coding: model.coding, rule: model.rule, roc, aucP, bootstrap, overall },
        method.describe(values, options, context),
      );
    },
  });
}
