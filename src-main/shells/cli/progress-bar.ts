import type { Progress } from '../../../src-shared/jobs.ts';
import { formatDuration } from '../../../src-shared/wording.ts';
import { progressTimer } from '../../jobs/time-left.ts';

const CELLS = 24;
const CLEAR_LINE = '\r\u001b[2K';

/** Draws on standard error, and only when that is a terminal. */
export function progressBar(): { update(progress: Progress): void; clear(): void } {
  const timed = progressTimer();
  const draw = (line: string): void => {
    if (process.stderr.isTTY)
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  };
  return {
    update(progress) {
      const { stage, fraction, secondsLeft } = timed(progress);
      const bar = '█'.repeat(Math.round(fraction * CELLS)).padEnd(CELLS, '░');
      const left = secondsLeft === null ? '' : `, about ${formatDuration(Math.max(secondsLeft, 1))} left`;
      draw(`${bar} ${stage} ${Math.floor(100 * fraction)}%${left}`);
    },
    clear: () => draw(''),
  };
}
