import type { Progress } from '../../../src-shared/jobs.ts';
import { timeLeft } from '../../../src-shared/project.ts';
import { progressTimer } from '../../jobs/time-left.ts';

const CELLS = 24;
const CLEAR_LINE = '\r\u001b[2K';

export interface ProgressBar {
  update(progress: Progress): void;
  clear(): void;
}

/** Draws on standard error, and only when that is a terminal. */
export function progressBar(): ProgressBar {
  const timed = progressTimer();
  const draw = (line: string): void => {
    if (process.stderr.isTTY) {
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    }
  };
  return {
    update(progress) {
      const { stage, fraction } = progress;
      const bar = '█'.repeat(Math.round(fraction * CELLS)).padEnd(CELLS, '░');
      const left = timeLeft(timed(progress));
      draw(`${bar} ${stage} ${Math.floor(100 * fraction)}%${left ? `, about ${left}` : ''}`);
    },
    clear: () => draw(''),
  };
}
