// A method reports its test of no relation as `values.overall`. What the user is then told is the same for all methods.
import { formatP } from '../../src-shared/format.ts';
import type { Dashboard } from '../../src-shared/views.ts';
import { sentences } from '../../src-shared/wording.ts';
import type { Run } from '../resample/run.ts';

export interface OverallTest {
  /** Completes "No relation was tested by …", as in "Pillai’s F test". */
  readonly test: string;
  readonly statistic: number;
  /** NaN where the rows are too few to test anything. */
  readonly pValue: number;
  /** It rests on the shuffles of resample/permutation.ts alone, which move whole groups. This is not reported. */
  readonly respectsGroups?: boolean;
}

const LEVEL = 0.05;

export function overallOf(values: object): OverallTest | undefined {
  return (values as { overall?: OverallTest | null }).overall ?? undefined;
}

/** The values with a test that suits the sample. Of one that ignores its groups, the user is told. */
export function withSoundOverall<Values extends object>(values: Values, run: Run): Values {
  const given = overallOf(values);
  if (!given) return values;
  const { respectsGroups, ...own } = run.sample.overall ?? given;
  if (!run.sample.groups || respectsGroups) return { ...values, overall: own };
  run.warn(
    'The test of no relation takes the rows as independent, but they lie in groups, so its p-value may be far too small. Judge the fit by its held-out error.',
  );
  return { ...values, overall: { ...own, test: `${own.test}, taking the rows as independent` } };
}

export function couldBeChance(overall: OverallTest | null | undefined): boolean {
  return Boolean(overall && !(overall.pValue <= LEVEL));
}

export function chanceWarning({ test, pValue }: OverallTest): string {
  return Number.isNaN(pValue)
    ? 'The rows are too few to test whether the responses are related to the predictors, so what was fitted could be chance.'
    : `What was fitted could be chance: by ${test}, p = ${formatP(pValue)} for no relation at all. Do not report it as a finding.`;
}

/** The summary leads with the doubt, and the methods paragraph reports the test. */
export function withOverallTest(dashboard: Dashboard, overall: OverallTest | undefined): Dashboard {
  if (!overall) return dashboard;
  const tested = !Number.isNaN(overall.pValue);
  const p = overall.pValue < 0.001 ? 'p < 0.001' : `p = ${formatP(overall.pValue)}`;
  const lead = tested
    ? `These data do not establish a relation (${p}), so what follows could be chance.`
    : 'The rows are too few to test for a relation, so what follows could be chance.';
  return {
    ...dashboard,
    summary: sentences(couldBeChance(overall) && lead, dashboard.summary),
    methodsParagraph: sentences(
      dashboard.methodsParagraph,
      tested &&
        `The hypothesis of no relation was ${overall.test.startsWith('a test') ? 'judged' : 'tested'} by ${overall.test} (${p}).`,
    ),
  };
}
