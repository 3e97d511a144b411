import { findById } from '../../../src-shared/catalogue.ts';
import { COMPARISON_ID, type Contestant, contestantsOf, SPLIT_ROLE } from '../../../src-shared/comparison.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { FitOutcome } from '../../../src-shared/jobs.ts';
import { pack } from '../../../src-shared/packed.ts';
import type { Result } from '../../../src-shared/result.ts';
import type { SpecOn } from '../../../src-shared/spec.ts';
import { counted, listed, quotedList, sentences } from '../../../src-shared/wording.ts';
import { rowCounts } from '../../data/design/facts.ts';
import type { LoadedInput } from '../../data/design/selection.ts';
import { TIMES } from '../../data/design/terms.ts';
import { METHODS } from '../../methods/registry.ts';
import type { Fold } from '../../resample/folds.ts';
import { Random } from '../../resample/random.ts';
import { createRun, type Run, type RunHooks } from '../../resample/run.ts';
import { describeFailure } from '../failure.ts';
import { toPlainRecord } from '../plain.ts';
import { testResult } from '../prediction/test-set.ts';
import { withFacts } from '../presentation/dashboard.ts';
import { comparisonDashboard, type ComparisonValues, withNamesInWords } from './dashboard.ts';
import { parseComparison } from './definition.ts';
import { scorerFor } from './losses.ts';
import { rank, type ValidatedMethod } from './ranking.ts';
import { commonSample, type ComparisonSample, predictableFolds, warnOfRepeatedRows } from './sample.ts';
import { splitRows } from './splits.ts';
import { anglesBetween } from './subspaces.ts';
import { type Contest, inputsFor, selectionsFor, type Trial, trialTask } from './trial.ts';

const MAX_WARNINGS_EACH = 3;

type Named = Required<Contestant>;
type Failure = ComparisonValues['failures'][number];

/** Why the method cannot take these inputs at all; undefined when it can. */
function refusalOf({ method, name }: Named, inputs: Contest['inputs'], run: Run): string | undefined {
  const { info } = findById(METHODS, method);
  const given = inputsFor(info, inputs);
  const unused = Object.keys(inputs).filter((key) => !given[key] && key !== SPLIT_ROLE.key);
  try {
    selectionsFor(info, inputs);
  } catch (error) {
    return describeFailure(error).message;
  }
  if (unused.length > 0) run.warn(`${name} has no role for ${quotedList(unused)}, and goes without.`);
  return undefined;
}

/** Warnings that differ only in their figures count as one. Those that say a fit did not converge come first. */
export function passOnWarnings({ name, trials, whole }: ValidatedMethod, run: Run): void {
  const kindOf = (message: string): string =>
    message.replace(/"[^"]*"|[\d.,]*\d/g, (part) => (part.startsWith('"') ? part : '#'));
  const all = [whole, ...trials].flatMap(({ warnings }) => warnings);
  const messages = Array.from(Map.groupBy(all, kindOf).values(), ([first]) => first).sort(
    (a, b) => Number(/converge/.test(b)) - Number(/converge/.test(a)),
  );
  for (const message of messages.slice(0, MAX_WARNINGS_EACH)) {
    const count = trials.filter(({ warnings }) => warnings.map(kindOf).includes(kindOf(message))).length;
    const where = [
      whole.warnings.includes(message) && 'on all rows',
      count > 0 && `in ${count} of ${trials.length} folds`,
    ];
    run.warn(`${name}, ${listed(where.filter((place) => typeof place === 'string'))}: ${message}`);
  }
  const more = messages.length - MAX_WARNINGS_EACH;
  if (more > 0) {
    run.warn(`${name} gave ${counted(more, 'further warning')}. Fit it by itself to see more of them.`);
  }
}

async function runTrials(
  { inputs, rows, settled: { testRows = [], groups } }: ComparisonSample,
  seed: number,
  entered: readonly Named[],
  folds: readonly Fold[],
  run: Run,
): Promise<{ validated: ValidatedMethod[]; failures: Failure[] }> {
  const failures: Failure[] = [];
  const contestants = entered.filter((contestant) => {
    const reason = refusalOf(contestant, inputs, run);
    if (reason !== undefined) failures.push({ name: contestant.name, method: contestant.method, reason });
    return reason === undefined;
  });
  const contest = {
    inputs,
    contestants,
    folds: [...folds, { train: rows, test: [...testRows] }],
    seed,
    groups: groups?.values,
  };
  const count = contestants.length * contest.folds.length;
  const results = count > 0 ? await run.map('Comparing', trialTask, contest, count) : [];
  const validated = contestants.flatMap(({ name, method }, m) => {
    const own = results.filter((_, index) => index % contestants.length === m);
    const trials = own.filter((result): result is Trial => !('failure' in result));
    if (trials.length === own.length) {
      return { name, method, trials: trials.slice(0, -1), whole: trials[folds.length] };
    }
    // A fault that shows on all rows is reported as such.
    const at = own.findLastIndex((result) => 'failure' in result);
    const { failure } = own[at] as { failure: string };
    failures.push({ name, method, reason: at < folds.length ? `In fold ${at + 1}: ${failure}` : failure });
    return [];
  });
  return { validated, failures };
}

export async function runComparison(
  spec: SpecOn<LoadedInput>,
  views: boolean,
  hooks: RunHooks = {},
): Promise<FitOutcome> {
  const options = parseComparison(spec.options);
  if (spec.filterNewRows !== undefined) {
    throw new InputError('A comparison predicts no new rows. Remove "filterNewRows".');
  }
  const started = performance.now();
  const sample = commonSample(
    options.methods.map(({ method }) => findById(METHODS, method).info),
    spec,
  );
  const { rows, outcomes, settled, facts } = sample;
  const warnings = new Set(facts.warnings);
  const run = createRun(Random.fromSeed(spec.seed), { ...hooks, warn: (message) => warnings.add(message) });
  const splits = splitRows(
    options,
    rows,
    outcomes[0],
    sample.splitBy,
    run.random.split('splits'),
    settled.groups,
  );
  const folds = predictableFolds(sample, splits.folds, run.warn);
  warnOfRepeatedRows(sample, folds, run.warn);

  const tried = await runTrials(sample, spec.seed, options.methods, folds, run);
  const scorer = scorerFor(
    sample,
    folds,
    tried.validated.map(({ trials }) => trials[0]),
    options.measure,
  );
  const unscored = tried.validated.filter(({ trials }) =>
    trials.some((trial, k) => Number.isNaN(scorer.error(trial, folds[k]))),
  );
  const validated = tried.validated.filter((entry) => !unscored.includes(entry));
  const failures = [
    ...tried.failures,
    ...unscored.map(({ name, method }) => ({
      name,
      method,
      reason: 'It does not give a probability for every class, so it has no AUC.',
    })),
  ];
  const complaints = failures.map(({ name, reason }) => `${name} failed, and is left out. ${reason}`);
  if (validated.length === 0) throw new InputError(sentences(facts.loss, ...complaints));
  complaints.forEach(run.warn);
  for (const entry of validated) passOnWarnings(entry, run);

  const { ranking, baseline } = rank(validated, folds, scorer);
  const angles = anglesBetween(validated.map(({ name, whole }) => ({ name, subspaces: whole.subspaces })));
  const values: ComparisonValues = {
    loss: scorer.loss,
    tau: scorer.tau,
    hasSkill: baseline.beaten,
    ranking,
    baseline,
    failures,
    angles,
  };
  const result: Result = {
    method: COMPARISON_ID,
    options: toPlainRecord({ ...options, split: splits.kind }),
    seed: spec.seed,
    data: {
      ...rowCounts(settled, sample.filled),
      variables: Object.fromEntries(
        sample.selections.map(({ role, columns, own, terms }) => {
          const names = columns.map(({ name, label }) => label ?? name);
          return [
            role.key,
            [
              ...names.slice(0, own),
              ...terms.map((factors) => factors.map(({ column }) => names[column]).join(TIMES)),
            ],
          ];
        }),
      ),
    },
    values: toPlainRecord(values),
    ...(settled.testRows && { test: testResult(settled.testRows) }),
    warnings: [...warnings],
    seconds: (performance.now() - started) / 1000,
  };
  if (!views) return { result };
  return {
    result,
    presentation: {
      dashboard: withFacts(
        comparisonDashboard(
          withNamesInWords(values, contestantsOf(spec)),
          splits.description,
          sample.outcomes.map(({ name, label }) => label ?? name),
        ),
        facts,
      ),
      model: pack(null),
    },
  };
}
