import type { MethodInfo } from '../../src-shared/catalogue.ts';
import type { Outcome } from '../../src-shared/project.ts';
import { columnsWanted, shownDashboard } from '../../src-shared/shown-views.ts';
import { datasetsInRowOrder } from '../../src-shared/row-columns.ts';
import { datasetsOf, sameSpec } from '../../src-shared/spec.ts';
import type { SettingsByView } from '../../src-shared/view-settings.ts';
import { methodInfo } from '../installation.ts';
import type { ProjectFile } from '../project/project-file.ts';

/** One analysis in a report. */
export interface Section {
  readonly name: string;
  readonly notes: string;
  readonly method: MethodInfo;
  /** Its datasets, or outside a project its files, which have no id. */
  readonly sources: readonly { name: string; id?: string }[];
  readonly outcome: Outcome;
  /** The form has changed since this result. */
  readonly outdated: boolean;
  /** As the spec gave them. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** For the choice of views and their edited titles. */
  readonly viewSettings?: SettingsByView;
}

export function sectionOf(project: ProjectFile, id: number): Section {
  const { name, notes, spec, fitted, viewSettings } = project.analysis(id);
  const stored = project.outcome(id);
  const sources = datasetsOf(fitted?.spec ?? spec, project.datasets());
  const columns = project.rowColumns(
    datasetsInRowOrder(fitted?.spec ?? spec, sources),
    Object.values(viewSettings).flatMap(columnsWanted),
  );
  const outcome = { ...stored, dashboard: shownDashboard(stored.dashboard, viewSettings, columns) };
  return {
    name,
    notes,
    method: methodInfo(outcome.result.method),
    sources,
    outcome,
    options: fitted?.spec.options,
    outdated: fitted !== null && !sameSpec(spec, fitted.spec),
    viewSettings,
  };
}
