import { formatCell } from '../../../../src-shared/format.ts';
import type { KeyFigure } from '../../../../src-shared/views.ts';
import { counted, formatCount, sentences } from '../../../../src-shared/wording.ts';
import type { Matrix } from '../../../linalg/matrix.ts';
import type { Criteria } from '../../common/criteria.ts';
import { percentile } from '../../common/percentiles.ts';
import { describeFolds, type FoldOptions } from '../../common/resampling-options.ts';
import { type ChosenBy, CRITERION_LABELS, type EnvelopeOptions } from '../options.ts';

/** Opens the summary: "BIC chose dimension 2: " or "At dimension 2, ". */
export function opening(by: ChosenBy, dimension: string): string {
  return by ? `${CRITERION_LABELS[by]} chose ${dimension}: ` : `At ${dimension}, `;
}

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
  if (pValue.data.length === 1)
    return `The coefficient ${count === 1 ? 'differs' : 'does not differ'} from zero at the 5% level.`;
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

export function envelopeFigures(
  dimension: string,
  by: ChosenBy,
  values: Criteria & { seRatio: Matrix | null },
): KeyFigure[] {
  const ratios = ratioRange(values.seRatio);
  const gain = ratios && {
    label: 'Median SE ratio',
    value: `${formatRatio(ratios.median)}×`,
    note: `from ${formatRatio(ratios.low)} to ${formatRatio(ratios.high)}`,
  };
  const how = by ? `by ${{ bic: 'BIC', aic: 'AIC', lrt: 'tests', cv: 'cross-validation' }[by]}` : 'as given';
  return [
    { label: 'Dimension', value: dimension, note: how },
    ...(gain ? [gain] : []),
    ...criteriaFigures(values),
  ];
}

type Settings = FoldOptions & Pick<EnvelopeOptions, 'algorithm' | 'bootstrap'> & { alpha?: number };

function selectionSentence(by: ChosenBy, settings: Settings, rows: number): string {
  if (by === null) return 'The dimension was fixed in advance.';
  if (by === 'cv')
    return `The dimension was chosen by ${describeFolds(rows, settings)}, refitting everything in each fold.`;
  if (by === 'lrt')
    return `The dimension was the smallest not rejected by a likelihood-ratio test at level ${settings.alpha}.`;
  return `The dimension was chosen by ${CRITERION_LABELS[by]}.`;
}

export function envelopeMethodsParagraph(parts: {
  /** "A response envelope (Cook, Li and Chiaromonte, 2010)" */
  model: string;
  rows: number;
  by: ChosenBy;
  settings: Settings;
  resampled: 'residual rows' | '(x, y) pairs';
  departure?: string;
}): string {
  const { model, rows, by, settings } = parts;
  const fitting =
    settings.algorithm === '1d'
      ? 'by the 1D algorithm (Cook and Zhang, 2016), which is consistent but does not maximise the likelihood; the standard errors are those of the maximum-likelihood estimator, and so approximate.'
      : 'by maximum likelihood, using a trust-region method on the Grassmann manifold and a search over starting values, which can reach a higher likelihood than one start does.';
  return sentences(
    `${model} was fitted to ${counted(rows, 'row')} ${fitting}`,
    selectionSentence(by, settings, rows),
    'Standard errors are asymptotic, assume normality and treat the dimension as known.',
    settings.bootstrap > 0 &&
      `Bootstrap errors come from ${formatCount(settings.bootstrap)} resamples of ${parts.resampled}, at that dimension.`,
    parts.departure,
  );
}
