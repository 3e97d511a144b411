import { powerSaveBlocker } from 'electron';
import type { Host } from '../../host.ts';
import type { Windows } from './windows.ts';

const INTERVAL_MS = 500;
const NO_PROGRESS = -1;

/** Shows running fits in the taskbar or dock, and keeps the computer, but not its screen, awake for them. */
export function trackActivity(host: Host, windows: Windows): () => void {
  let blocker: number | undefined;
  const timer = setInterval(() => {
    for (const [window, project] of windows.entries()) {
      window.setProgressBar(project?.progress ?? NO_PROGRESS);
    }
    const busy = host.openProjects().some((project) => project.busy);
    if (busy) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  }, INTERVAL_MS);
  return () => clearInterval(timer);
}
