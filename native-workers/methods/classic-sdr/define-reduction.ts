// The frame around a classic estimator: coding of y, constants, prescreening, the basis, the bootstrap and the dashboard.
import type { Correction, MethodInfo, Role } from '../../../src-shared/catalogue.ts';
import { counted, sentences } from '../../../src-shared/wording.ts';
import { couldBeChance } from '../../definition/chance.ts';
import { keepVarying, requireRows, warnOfUnequalScales } from '../../definition/checks.ts';
import { overallResult } from '../../definition/common-results.ts';
import { defineMethod, type Method } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import {
  numberOption,
  numberOrAuto,
  type Option,
  type OptionSet,
  type OptionValues,
  requireAtMost,
} from '../../definition/options.ts';
import { flags, type ResultSet, type ResultsFor } from '../../definition/results.ts';
import { spreadRows } from '../../linalg/matrices.ts';
import { type Matrix, selectColumns } from '../../linalg/matrix.ts';
import { columnMeans } from '../../linalg/moments.ts';
import { multiply } from '../../linalg/multiply.ts';
import { gather, zeroVector } from '../../linalg/vector.ts';
import {
  codeOptionalResponse,
  CONSTANT_LEFT_OUT,
  type DashboardParts,
  defineStability,
  flatPredictors,
  FORWARD_RULE,
  forwardRule,
  kindOf,
  leadingPredictorsSentence,
  linearRuleSentence,
  loadingViews,
  normalizeBasis,
  onRows,
  predictByOption,
  predictForward,
  principalComponents,
  reductionResults,
  relationTest,
  type Response,
  responseOption,
  scoresOf,
  scoresTable,
  screePlot,
  type Signal,
  stabilityFigures,
  stabilityOption,
  stabilityResult,
  stabilitySentence,
  stabilityViews,
  summaryPlots,
  unlessHuge,
} from '../../models/reduction/index.ts';
import type { Run } from '../../resample/run.ts';
import { CLASS_ORDER_CORRECTION, classOrderOption } from '../../stats/classes.ts';
import { COPIES_CORRECTION, copiesOf, repeatedRowsOption } from '../../stats/copies.ts';
import { numbered } from '../../views/cells.ts';
import { settingFigure } from '../../views/wording.ts';
import { dimensionWarning, findingOf } from './findings.ts';
import type { Estimate, Problem } from './problem.ts';

const commonOptions = {
  response: responseOption,
  prescreen: numberOption({
    label: 'Prescreen to',
    help: 'First reduces the predictors to this many principal components, as is needed when there are too few rows. 0 keeps them all.',
    integer: true,
    min: 0,
    default: 0,
    advanced: true,
  }),
  bootstrap: stabilityOption,
  predictBy: predictByOption(FORWARD_RULE),
  classOrder: classOrderOption,
  repeatedRows: repeatedRowsOption,
};

const minDOption = numberOrAuto({
  label: 'Least dimension',
  help: 'An automatic dimension is raised to this. Automatic is 1 when a test has found a relation, and else 0.',
  integer: true,
  min: 0,
  advanced: true,
  shownWhen: { d: ['auto'] },
});

const SIGNAL_CORRECTION: Correction = {
  since: '0.2.0',
  what: 'An automatic dimension is at least 1 when a test has found a relation.',
  former: { minD: 0 },
};

const supervisedResults = {
  overall: overallResult,
  raised: flags(
    'Whether the method’s own rule chose fewer directions than `minD`, so that the last ones are unconfirmed.',
  ),
};

type Common = OptionValues<typeof commonOptions> & { readonly minD?: number | 'auto' };
type WithDimension = OptionSet & { readonly d: Option<number | 'auto'> };

interface Reduction<Options extends WithDimension, Values, Y> extends Pick<
  MethodInfo,
  'id' | 'title' | 'question' | 'keywords' | 'citation' | 'needs' | 'memory' | 'corrections'
> {
  /** `y` must be required unless Y admits null. */
  readonly roles: { readonly y: Role; readonly f?: Role };
  readonly options: Options;
  /** The keys of `Estimate.values`. */
  readonly results: ResultsFor<NoInfer<Values>>;
  /** What the method can find. Absent where the directions ignore the response. */
  readonly signal?: Signal;
  estimate(
    problem: Problem<Y>,
    options: OptionValues<Options>,
    run: Run,
  ): Estimate<Values> | Promise<Estimate<Values>>;
  describe(values: Estimate<Values>['values'], options: OptionValues<Options>, d: number): DashboardParts;
  /** Follows the warning that no dependence was found. */
  readonly blindSpot?: string;
}

type Data<Y> = Omit<Problem<Y>, 'center'>;

/** The problem in the leading principal components, and the p × count basis that leads there. */
function prescreened<Y>(problem: Problem<Y>, count: number): [Problem<Y>, Matrix] {
  const { center, eigenvalues, directions } = principalComponents(problem.X);
  const rank = eigenvalues.filter((value) => value > 0).length;
  requireAtMost('prescreen', count, rank, `the predictors have only ${counted(rank, 'principal component')}`);
  const basis = normalizeBasis(directions(count));
  const X = scoresOf({ basis, center }, problem.X);
  return [{ ...problem, X, names: numbered('Component', count), center: zeroVector(count) }, basis];
}

export function defineReduction<
  Options extends WithDimension,
  Values extends object,
  Y extends Response | null = Response,
>(reduction: Reduction<Options, Values, Y>): Method {
  type AllOptions = OptionValues<Options> & Common;
  const { id, title, question, citation, needs, signal, blindSpot } = reduction;

  async function reduce(data: Data<Y>, options: AllOptions, run: Run) {
    const kept = keepVarying({ matrix: data.X, names: data.names }, CONSTANT_LEFT_OUT, run);
    const center = columnMeans(data.X);
    const varying: Problem<Y> = {
      ...data,
      X: kept.length < data.X.cols ? selectColumns(data.X, kept) : data.X,
      names: kept.map((j) => data.names[j]),
      center: gather(center, kept),
    };
    if (options.prescreen > 0 && !data.resample) {
      warnOfUnequalScales({ matrix: varying.X, names: varying.names }, run);
    }
    const [problem, screen] =
      options.prescreen > 0 ? prescreened(varying, options.prescreen) : [varying, null];
    const estimate = await reduction.estimate(problem, options, run);
    const directions = screen ? multiply(screen, estimate.directions) : estimate.directions;
    return { ...estimate, center, basis: spreadRows(normalizeBasis(directions), kept, data.X.cols) };
  }

  const stabilityOf = defineStability(id, async ([data, options]: [Data<Y>, AllOptions], rows, run) => {
    return (await reduce(onRows(data, rows), options, run)).basis;
  });

  return defineMethod({
    id,
    title,
    group: GROUPS.reduction,
    question,
    keywords: ['SDR', ...(reduction.keywords ?? [])],
    citation,
    needs,
    memory: reduction.memory,
    roles: { x: flatPredictors, ...reduction.roles } as {
      x: Role;
      y: Role & { outcome: true };
      f: Role & { outcome: true };
    },
    options: { ...reduction.options, ...(signal && { minD: minDOption }), ...commonOptions } as OptionSet,
    // The compiler cannot list the keys of a generic Values; each method's own declaration is checked against them.
    results: {
      ...reductionResults,
      ...reduction.results,
      ...(signal && supervisedResults),
      bootstrap: stabilityResult,
    } satisfies ResultSet as never,
    corrections: [
      ...(reduction.corrections ?? []),
      ...(signal ? [SIGNAL_CORRECTION] : []),
      CLASS_ORDER_CORRECTION,
      COPIES_CORRECTION,
    ],

    async fit({ x, y, f }, untyped, run) {
      const options = untyped as AllOptions;
      requireRows(x.matrix.rows, 3, title, 'Add rows, or remove columns with missing values.');
      const response = codeOptionalResponse(y, options);
      const functions = f?.names.length ? { matrix: f.matrix, names: f.names } : null;
      const copies = response && copiesOf([x.matrix, response.matrix], options.repeatedRows, run);
      const given = { X: x.matrix, f: functions, copies };
      const overall = signal && response ? relationTest({ ...given, response }, signal, run) : undefined;
      const least = { minD: options.minD ?? 0, isRelated: !couldBeChance(overall) };
      const data = { ...given, names: x.names, response: response as Y, resample: false, least };
      const { basis, center, values, resolved, raised = false } = await reduce(data, options, run);
      const d = basis.cols;
      const automatic = options.d === 'auto';
      const remark = dimensionWarning({
        response,
        predictors: basis.rows,
        d,
        automatic,
        raised,
        overall,
        blindSpot,
      });
      if (remark) run.warn(remark);
      const scores = scoresOf({ basis, center }, x.matrix);
      const plan = { basis, rows: scores.rows, resamples: options.bootstrap };
      const bootstrap = await stabilityOf(run, [data, { ...options, d }], plan);
      return {
        model: {
          basis,
          center,
          rule: response && forwardRule(scores, response, run.random, options.predictBy, copies),
        },
        values: {
          basis,
          center,
          ...values,
          scores: unlessHuge(scores),
          classes: response?.classes ?? undefined,
          bootstrap,
          overall,
          raised: signal && raised,
        },
        resolved: { ...resolved, d, ...(response && { response: kindOf(response) }) },
      };
    },

    predict: predictForward,

    views({ inputs: { x }, options: given, model, values }) {
      const options = given as AllOptions;
      const d = model.basis.cols;
      const account = reduction.describe(values, options, d);
      const response = model.rule?.response ?? null;
      const scores = model.rule?.scores ?? scoresOf(model, x.matrix);
      const loadings = loadingViews(x, model);
      const { overall, raised = false } = values;
      const automatic = options.d === 'auto';
      const outcome = { response, predictors: x.names.length, d, automatic, raised, overall, blindSpot };
      return {
        summary: sentences(
          account.finding ?? findingOf(outcome),
          !raised && !couldBeChance(overall) && leadingPredictorsSentence(x, model),
        ),
        figures: [
          settingFigure('Dimension', d, automatic),
          ...(account.figures ?? []),
          ...stabilityFigures(values.bootstrap),
        ],
        views: [
          ...summaryPlots({ scores, response, rowNumbers: x.rowNumbers }),
          values.eigenvalues.length > 0 && screePlot(values.eigenvalues, d),
          ...(account.plots ?? []),
          loadings?.plot,
          ...stabilityViews(x.names, values.bootstrap),
          ...(account.tables ?? []),
          loadings?.table,
          scoresTable(scores, x.rowNumbers),
        ],
        methodsParagraph: sentences(
          `${title} reduced ${counted(x.names.length, 'predictor')} to ${counted(d, 'direction')}, using ${counted(scores.rows, 'row')}.`,
          options.prescreen > 0 &&
            `The predictors were first replaced by ${counted(options.prescreen, 'principal component')}.`,
          account.procedure,
          raised &&
            `That gave a lower dimension, which was raised to ${d}${options.minD === 'auto' ? ' because a test had found a relation' : ''}.`,
          'Moments have divisor n, and the directions were orthonormalised in the original units.',
          linearRuleSentence(model.rule),
          stabilitySentence(values.bootstrap),
        ),
      };
    },
  });
}
