import type { MethodInfo, Role } from '../../src-shared/catalogue.ts';
import type { Dashboard, View } from '../../src-shared/views.ts';
import type { Matrix } from '../linalg/matrix.ts';
import type { Tensor } from '../linalg/tensor.ts';
import type { Run } from '../resample/run.ts';
import { chanceWarning, couldBeChance, overallOf, withOverallTest, withSoundOverall } from './chance.ts';
import { optionInfos, type OptionSet, type OptionValues, parseOptions } from './options.ts';
import { resultInfos, type ResultsFor } from './results.ts';
import type { Inputs, Variables } from './variables.ts';

type RoleSet = Readonly<Record<string, Role>>;
type InputsOf<Roles extends RoleSet> = { readonly [Key in keyof Roles]: Variables };
type NewInputsOf<Roles extends RoleSet> = {
  readonly [Key in keyof Roles as Roles[Key] extends { outcome: true } ? never : Key]: Variables;
};

export interface Fit<Options, Model, Values> {
  /** All that `predict` needs, as plain data; it is stored in the project. */
  readonly model: Model;
  /** The result's `values`. Matrices, tensors and vectors become nested lists, and NaN becomes null. */
  readonly values: Values;
  /** Options that the fit settled, such as a dimension that was "auto". */
  readonly resolved?: Partial<Record<keyof Options, unknown>>;
}

export interface Prediction {
  /** Numbers (rows × responses), or a label or a row of labels for each row. */
  readonly predictions: Matrix | Tensor | readonly string[] | readonly (readonly string[])[];
  /** What tells the columns apart, where one response has several predictions. */
  readonly variants?: readonly string[];
  /** The level τ of each column, where the predictions are expectiles and not means. */
  readonly expectiles?: readonly number[];
  /** For each column of labels: its classes, and their probabilities as rows × classes. */
  readonly classes?: readonly { readonly labels: readonly string[]; readonly probabilities: Matrix }[];
  /** Added to the result's `values`. Matrices of the same shape as the predictions also appear beside them. */
  readonly values?: Readonly<Record<string, ByRow | readonly Matrix[] | Readonly<Record<string, ByRow>>>>;
}

/** Something for each new row. */
type ByRow = Prediction['predictions'] | readonly number[] | readonly boolean[];

/** What a method has to say about new rows, beyond their predictions. */
export interface Assessment {
  /** Added to the result's `values`. */
  readonly values?: object;
  views(): DraftViews;
}

/** What `views` is given. `options` are as the user asked, so "auto" is still "auto". */
export interface Fitted<In, Options, Model, Values> {
  readonly inputs: In;
  readonly options: Options;
  readonly model: Model;
  readonly values: Values;
}

/** Views that do not apply may be left in the list as null, undefined or false. */
export type DraftViews = readonly (View | null | undefined | false)[];

export type DashboardDraft = Omit<Dashboard, 'views'> & { views: DraftViews };

export interface MethodDefinition<
  Roles extends RoleSet,
  Options extends OptionSet,
  Model,
  Values,
> extends Pick<
  MethodInfo,
  | 'id'
  | 'title'
  | 'group'
  | 'question'
  | 'keywords'
  | 'citation'
  | 'needs'
  | 'memory'
  | 'resumes'
  | 'corrections'
> {
  /** The role whose variables `values.basis` combines; the predictors when absent. */
  readonly basisOf?: Method['basisOf'];
  readonly roles: Roles;
  readonly options: Options;
  /** Every key of `values`, those that `predict` and `assess` add included. */
  readonly results: ResultsFor<NoInfer<Values>>;
  /** Must leave `inputs` as they are, and draw every random number from `run.random`. */
  fit(
    inputs: InputsOf<Roles>,
    options: OptionValues<Options>,
    run: Run,
  ): Promise<Fit<Options, Model, Values>>;
  predict?(model: Model, inputs: NewInputsOf<Roles>): Prediction;
  views(fitted: Fitted<InputsOf<Roles>, OptionValues<Options>, Model, Values>): DashboardDraft;
  /** Called when the spec has `predict`. An outcome that the new data lacks has 0 columns in `fresh`. */
  assess?(
    fitted: Fitted<InputsOf<Roles>, OptionValues<Options>, Model, Values>,
    fresh: InputsOf<Roles>,
  ): Assessment;
}

export interface FinishedFit {
  readonly model: unknown;
  readonly values: object;
  readonly options: Record<string, unknown>;
  views(): Dashboard;
  assess?(fresh: Inputs): Assessment | undefined;
}

/** A definition with its types erased, so that all methods fit in one registry. */
export interface Method {
  readonly id: string;
  readonly info: MethodInfo;
  readonly basisOf: 'x' | 'y';
  /** Validates the options, before any data is read, and gives the fit to run. */
  configure(options: Readonly<Record<string, unknown>>): (inputs: Inputs, run: Run) => Promise<FinishedFit>;
  readonly predict?: (model: unknown, inputs: Inputs) => Prediction;
}

export function defineMethod<
  const Roles extends RoleSet,
  Options extends OptionSet,
  Model,
  Values extends object,
>(definition: MethodDefinition<Roles, Options, Model, Values>): Method {
  const { id, title, group, question, citation, needs, resumes, corrections, predict, assess } = definition;
  const roles = Object.entries(definition.roles).map(([key, role]) => ({ key, ...role }));
  const infos = optionInfos(definition.options);

  return {
    id,
    info: {
      id,
      title,
      group,
      question,
      keywords: definition.keywords,
      citation,
      roles,
      options: infos,
      results: resultInfos(definition.results),
      corrections,
      needs,
      memory: definition.memory,
      predicts: predict !== undefined,
      resumes,
    },
    basisOf: definition.basisOf ?? 'x',
    configure(given) {
      const options = parseOptions(id, definition.options, given);
      return async (untyped, run) => {
        const inputs = untyped as InputsOf<Roles>;
        const { model, values: own, resolved } = await definition.fit(inputs, options, run);
        const values = withSoundOverall(own, run);
        const overall = overallOf(values);
        if (overall && couldBeChance(overall)) run.warn(chanceWarning(overall));
        const views = (): Dashboard => {
          const draft = definition.views({ inputs, options, model, values });
          const shown = draft.views.filter((view): view is View => Boolean(view));
          return withOverallTest({ ...draft, views: shown }, overall);
        };
        const assessNew = (fresh: Inputs): Assessment | undefined =>
          assess?.({ inputs, options, model, values }, fresh as InputsOf<Roles>);
        const settled: Record<string, unknown> = { ...options, ...resolved };
        for (const { key, alias } of infos) if (alias) settled[alias] = settled[key];
        return { model, values, options: settled, views, assess: assess && assessNew };
      };
    },
    predict: predict && ((model, inputs) => predict(model as Model, inputs as NewInputsOf<Roles>)),
  };
}
