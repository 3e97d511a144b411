// Sentences and key figures that several families share.
import { formatCell } from '../../../src-shared/format.ts';
import type { KeyFigure } from '../../../src-shared/views.ts';
import { counted, formatCount } from '../../../src-shared/wording.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { type Criteria, type Criterion, criterionName } from '../common/criteria.ts';
import { describeFolds, type FoldOptions } from '../common/options.ts';
import { percentile } from '../common/percentiles.ts';

function ratioRange(seRatio: Matrix | null): { low: number; median: number; high: number } | null {
  const sorted = seRatio?.data.filter(Number.isFinite).sort();
  if (!sorted?.length) return null;

  return { low: sorted[0], median: percentile(sorted, 0.5), high: sorted[sorted.length - 1] };
}

const formatRatio = (ratio: number): string => (ratio < 10 ? ratio.toFixed(1) : ratio.toFixed(0));

/** `baseline` is "least squares" or "the plain GLM". */
export function gainSentence(seRatio: Matrix | null, baseline: string): string {
  const ratios = ratioRange(seRatio);
  if (!ratios) return '';
  if (ratios.high < 1.1) return `The standard errors are about those of ${baseline}, so little is gained.`;
  const [low, high] = [ratios.low, ratios.high].map(formatRatio);
  return `The standard errors of ${baseline} are ${low === high ? low : `${low} to ${high}`} times the envelope's.`;
}

export function significanceSentence(pValue: Matrix | null): string {
  if (!pValue) return '';
  const count = pValue.data.filter((p) => p < 0.05).length;
  if (pValue.data.length === 1) {
    return `The coefficient ${count === 1 ? 'differs' : 'does not differ'} from zero at the 5% level.`;
  }
  if (count === pValue.data.length) return 'Every coefficient differs from zero at the 5% level.';
  const verb = count === 1 ? 'differs' : 'differ';
  return `Of the ${formatCount(pValue.data.length)} coefficients, ${count === 0 ? 'none' : formatCount(count)} ${verb} from zero at the 5% level.`;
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
  const note = `from ${formatRatio(gain.low)} to ${formatRatio(gain.high)}`;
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

export function iterationsFigure(iterations: number, converged: boolean): KeyFigure {
  return { label: 'Iterations', value: String(iterations), note: converged ? 'converged' : 'not converged' };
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
  return `${several ? 'The dimensions were' : 'The dimension was'} ${rule ? `chosen by ${rule}` : 'fixed in advance'}.`;
}

/** Empty without a bootstrap. `scheme` completes "200 resamples …", as in "of residual rows". */
export function bootstrapSentence(resamples: number, scheme: string): string {
  return resamples > 0 ? `Bootstrap errors come from ${formatCount(resamples)} resamples ${scheme}.` : '';
}
