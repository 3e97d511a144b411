import { viewToCsv } from '../../src-shared/csv.ts';
import { InputError } from '../../src-shared/errors.ts';
import { inputsOf } from '../../src-shared/spec.ts';
import { scoresTableOf } from '../../src-shared/views.ts';
import type { ProjectFile } from './project-file.ts';

/** An analysis' scores as CSV, with a row for every row of its data, so that they can be used beside that data. */
export function scoresAsCsv(project: ProjectFile, id: number): string {
  const { name, fitted } = project.analysis(id);
  const table = scoresTableOf(project.outcome(id).dashboard);
  const source = project
    .datasets()
    .find((dataset) => fitted && dataset.id === inputsOf(fitted.spec)[0].dataset);
  if (!table || !source) {
    throw new InputError(`"${name}" has no scores. Choose an analysis that reduces the predictors.`);
  }
  const byRow = new Map(table.rows.map((row) => [row[0], row]));
  const rows = Array.from(
    { length: source.rows + (source.prepared?.excluded ?? 0) },
    (_, i) => byRow.get(i + 1) ?? table.columns.map((_, j) => (j === 0 ? i + 1 : null)),
  );
  return viewToCsv({ ...table, rows });
}
