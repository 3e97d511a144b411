import { formatPercent } from '../../src-shared/format.ts';
import { listed } from '../../src-shared/wording.ts';

/** A classifier's lead sentence. `source` names the predictors, and `guessing` is the share of the commonest class. */
export function accuracySentence(
  source: string,
  labels: readonly string[],
  accuracy: number,
  rows: 'held-out' | 'training',
  guessing: number,
): string {
  const subject =
    labels.length > 1 ? `${listed(labels, 4)} are ${labels.length > 2 ? 'all' : 'both'}` : `${labels[0]} is`;
  return `From ${source}, ${labels.length > 1 ? 'the labels ' : ''}${subject} predicted correctly in ${formatPercent(accuracy)} of the ${rows} rows, against ${formatPercent(guessing)} by always guessing the commonest ${labels.length > 1 ? 'combination' : 'class'}.`;
}
