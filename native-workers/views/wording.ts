// Sentences and key figures that several families share.
import { formatCell } from '../../src-shared/format.ts';
import type { KeyFigure } from '../../src-shared/views.ts';
import { counted, formatCount } from '../../src-shared/wording.ts';
import { describeFolds, type FoldOptions } from '../definition/common-options.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { type Criteria, type Criterion, criterionName } from '../stats/criteria.ts';
import { percentile } from '../stats/percentiles.ts';

function ratioRange(seRatio: Matrix | null): { low: number; median: number; high: number } | null {
  const sorted = seRatio?.data.filter(Number.isFinite).sort();
  if (!sorted?.length) return null;

  return { low: sorted[0], median: percentile(sorted, 0.5), high: sorted[sorted.length - 1] };
}

function formatRatio(ratio: number): string {
  if (ratio < 0.95) return ratio.toFixed(2);
  return ratio.toFixed(ratio < 10 ? 1 : 0);
}

/** `baseline` is "least squares" or "the plain GLM". Bootstrap and GMM errors can be the larger in the envelope. */
export function gainSentence(seRatio: Matrix | null, baseline: string): string {
  const gain = ratioRange(seRatio);
  if (!gain) return '';
  if (gain.low > 0.9 && gain.high < 1.1) {
    return `The standard errors are about those of ${baseline}, so little is gained.`;
  }
  const [low, high] = [gain.low, gain.high].map(formatRatio);
  const times = `${low === high ? low : `${low} to ${high}`} times the envelope's`;
  return gain.high < 1.1
    ? `The standard errors of ${baseline} are only ${times}, so nothing is gained.`
    : `The standard errors of ${baseline} are ${times}.`;
}

/** A NaN is a coefficient that was not tested. */
export function significanceSentence(pValue: Matrix | null): string {
  const tested = pValue?.data.filter((p) => !Number.isNaN(p)) ?? [];
  if (!pValue || tested.length === 0) return '';
  const count = tested.filter((p) => p < 0.05).length;
  const partly = tested.length < pValue.data.length;
  const one = partly ? 'coefficient that was tested' : 'coefficient';
  if (tested.length === 1) {
    return `The ${one} ${count === 1 ? 'differs' : 'does not differ'} from zero at the 5% level.`;
  }
  if (count === tested.length) return `Every ${one} differs from zero at the 5% level.`;
  const all = `${formatCount(tested.length)} coefficients${partly ? ' that were tested' : ''}`;
  return `Of the ${all}, ${count === 0 ? 'none' : formatCount(count)} ${count === 1 ? 'differs' : 'differ'} from zero at the 5% level.`;
}

export function criteriaFigures({ logLik, bic, paramCount }: Criteria): KeyFigure[] {
  return [
    { label: 'Log-likelihood', value: formatCell(logLik, 'fixed'), note: counted(paramCount, 'parameter') },
    { label: 'BIC', value: formatCell(bic, 'fixed') },
  ];
}

/** The gain over the plain fit, where there is one to report, and then the criteria. */
export function fitFigures(criteria: Criteria, seRatio: Matrix | null): KeyFigure[] {
  const gain = ratioRange(seRatio);
  if (!gain) return criteriaFigures(criteria);
  const [low, high] = [gain.low, gain.high].map(formatRatio);
  const note = low === high ? 'for every coefficient' : `from ${low} to ${high}`;
  return [
    { label: 'Median SE ratio', value: `${formatRatio(gain.median)}×`, note },
    ...criteriaFigures(criteria),
  ];
}

/** A dimension or a penalty. `chosenBy` is its criterion, true for a rule that has no short name, and falsy when it was given. */
export function settingFigure(
  label: string,
  value: string | number,
  chosenBy: Criterion | boolean | null | undefined,
): KeyFigure {
  if (!chosenBy) return { label, value: String(value), note: 'as given' };
  return {
    label,
    value: String(value),
    note: chosenBy === true ? 'chosen from the data' : `by ${criterionName(chosenBy)}`,
  };
}

/** Completes "chosen by …". */
export function describeCriterion(
  criterion: Criterion,
  rows: number,
  settings: FoldOptions & { readonly alpha?: number },
): string {
  if (criterion === 'cv') return describeFolds(rows, settings);
  return criterion === 'lrt' ? `likelihood-ratio tests at level ${settings.alpha}` : criterionName(criterion);
}

/** `rule` completes "chosen by …", and is falsy when the user gave the dimension. */
export function dimensionSentence(rule: string | false | null, several = false): string {
  const subject = several ? 'The dimensions were' : 'The dimension was';
  return rule ? `${subject} chosen by ${rule}.` : `${subject} fixed in advance.`;
}

/** Empty without a bootstrap. `scheme` completes "200 resamples …", as in "of residual rows". */
export function bootstrapSentence(resamples: number, scheme: string): string {
  return resamples > 0 ? `Bootstrap errors come from ${formatCount(resamples)} resamples ${scheme}.` : '';
}
