// A project as the host describes it to the renderer and to the reports.
import type { ClusterProgress } from './cluster.ts';
import type { DatasetSummary } from './dataset.ts';
import type { Progress } from './jobs.ts';
import type { LongList } from './long-lists.ts';
import type { Result } from './result.ts';
import type { ProjectSpec } from './spec.ts';
import type { SettingsByView } from './view-settings.ts';
import type { Dashboard, PlotView } from './views.ts';
import { formatDuration } from './wording.ts';

export const PROJECT_EXTENSION = '.subspace';

export interface TimedProgress extends Progress {
  /** In this stage; null until its pace is known. */
  readonly secondsLeft: number | null;
  /** Of a run on a cluster. */
  readonly cluster?: ClusterProgress & { readonly name: string };
}

/** "3 s left" */
export function timeLeft(progress: TimedProgress | undefined): string | undefined {
  const seconds = progress?.secondsLeft ?? null;
  return seconds === null ? undefined : `${formatDuration(Math.max(seconds, 1))} left`;
}

type AnalysisStatus = 'idle' | 'running' | 'failed' | 'interrupted';

export interface AnalysisSummary {
  readonly id: number;
  readonly name: string;
  readonly notes: string;
  /** As the form shows it; it may be incomplete, and may differ from the spec of the stored result. */
  readonly spec: ProjectSpec;
  readonly viewSettings: SettingsByView;
  readonly status: AnalysisStatus;
  readonly error: string | null;
  /** Of the last run that finished. */
  readonly fitted: { readonly spec: ProjectSpec; readonly finished: string } | null;
}

export type AnalysisEdits = Partial<Pick<AnalysisSummary, 'name' | 'notes' | 'spec'>>;

/** The last finished run of an analysis, without the bulky `values`. */
export interface Outcome {
  readonly result: Omit<Result, 'values' | 'predictions'>;
  readonly dashboard: Dashboard;
  /** The versions of Subspace and Node that computed it. */
  readonly versions: { readonly subspace: string; readonly node: string };
  /** ISO 8601 */
  readonly finished: string;
}

/** What the window reads first: the long lists of a large result are empty. */
export interface Overview extends Outcome {
  /** For each view, the lists that it lacks. */
  readonly lists: readonly (readonly LongList[])[];
}

export interface HistoryState {
  /** What the next undo or redo would do, such as "deleting Crabs"; null when there is none. */
  readonly undo: string | null;
  readonly redo: string | null;
  /** Counts the undos and redos, after each of which a form must read its analysis again. */
  readonly revision: number;
}

export interface ProjectState {
  /** Names the open project in this host's routes. */
  readonly handle: string;
  readonly name: string;
  readonly path: string;
  /** It lies in the application's own folder until the user picks a place. */
  readonly untitled: boolean;
  /** Its file could not be written, so it has moved: to the application's folder, or failing that into memory. */
  readonly displaced: { readonly problem: string; readonly inMemory: boolean } | null;
  readonly datasets: readonly DatasetSummary[];
  readonly analyses: readonly AnalysisSummary[];
  readonly history: HistoryState;
}

/** What a native menu asks of the window that shows a project. */
export type WindowCommand =
  'import' | 'save-as' | 'export-pdf' | 'report' | 'new-analysis' | 'compare' | 'run' | 'cancel';

export type ProjectEvent =
  | { readonly type: 'command'; readonly command: WindowCommand }
  | { readonly type: 'state'; readonly state: ProjectState }
  | { readonly type: 'progress'; readonly analysis: number; readonly progress: TimedProgress }
  | { readonly type: 'cluster-warning'; readonly text: string }
  | { readonly type: 'curve'; readonly analysis: number; readonly curve: PlotView }
  /** Sent to one window only: a run's call to the GPU is waiting to be fetched. */
  | { readonly type: 'gpu-call'; readonly analysis: number; readonly run: string };

export interface RecentProject {
  readonly path: string;
  readonly name: string;
  readonly untitled: boolean;
  /** ISO 8601 */
  readonly opened: string;
}

export interface ExampleInfo {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly method: string;
}

/** Routes take the ticket in place of a path. */
export interface ChosenFile {
  readonly ticket: string;
  readonly name: string;
}

export interface FolderListing {
  readonly path: string;
  readonly parent: string | null;
  readonly entries: readonly { readonly name: string; readonly path: string; readonly folder: boolean }[];
}
