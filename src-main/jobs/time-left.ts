import type { Progress } from '../../src-shared/jobs.ts';
import type { TimedProgress } from '../../src-shared/project.ts';

/** Before this, start-up costs would make the estimate far too long. */
const SETTLING_SECONDS = 0.7;

/** Gives a function that adds the time left in the current stage, from that stage's pace so far. */
export function progressTimer(
  now: () => number = () => performance.now(),
): (progress: Progress) => TimedProgress {
  let current = { stage: '', started: 0, fraction: 0 };
  return ({ stage, fraction }) => {
    const restarted = stage !== current.stage || fraction < current.fraction;
    current = { stage, fraction, started: restarted ? now() : current.started };
    const elapsed = (now() - current.started) / 1000;
    const known = elapsed >= SETTLING_SECONDS && fraction > 0;
    return { stage, fraction, secondsLeft: known ? (elapsed * (1 - fraction)) / fraction : null };
  };
}
