import { findById, type MethodInfo } from '../../src-shared/catalogue.ts';
import type { Outcome } from '../../src-shared/project.ts';
import { inputsOf, sameSpec } from '../../src-shared/spec.ts';
import { catalogue } from '../installation.ts';
import type { Project } from '../project/project.ts';

/** One analysis in a report. */
export interface Section {
  readonly name: string;
  readonly notes: string;
  readonly method: MethodInfo;
  /** The names of the data files. */
  readonly sources: readonly string[];
  readonly outcome: Outcome;
  /** The form has changed since this result. */
  readonly outdated: boolean;
}

export function sectionOf(project: Project, id: number): Section {
  const { name, notes, spec, fitted } = project.analysis(id);
  const outcome = project.outcome(id);
  const used = new Set(inputsOf(fitted?.spec ?? spec).map(({ dataset }) => dataset));
  return {
    name,
    notes,
    method: findById(catalogue(), outcome.result.method),
    sources: project
      .datasets()
      .filter((dataset) => used.has(dataset.id))
      .map((dataset) => dataset.name),
    outcome,
    outdated: fitted !== null && !sameSpec(spec, fitted.spec),
  };
}
