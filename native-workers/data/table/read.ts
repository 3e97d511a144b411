import type { Column, Dataset, ImportSettings } from '../../../src-shared/dataset.ts';
import { variableSettings } from '../../../src-shared/preparation.ts';
import { labelledColumn } from '../columns.ts';
import type { Report } from '../data-file.ts';
import { uniqueNames } from '../tables.ts';
import { ColumnBuilder, type ColumnRules } from './column-builder.ts';
import { decideDecimalMark, type DecimalVerdict } from './decimal-mark.ts';
import { findLayout } from './layout.ts';
import { doubtfulMark, isNumber } from './numbers.ts';
import type { Records } from './records.ts';

const CELLS_BETWEEN_REPORTS = 200_000;

/** A first column without a heading, and with another text or whole number in each row, as R and pandas write. */
function asRowNames(column: Column): Column | undefined {
  const { values, levels, missing, problem } = column;
  if (missing > 0 || problem || !values.every(Number.isInteger)) return undefined;
  const text = levels ? column : labelledColumn(column.name, values);
  return text.levels?.length === values.length
    ? { ...text, codes: undefined, name: 'row', kind: 'row names' }
    : undefined;
}

function declaredAs(given: ImportSettings, name: string): ColumnRules['as'] {
  const { type } = variableSettings(given, name);
  if (type) return type === 'numeric' ? 'numbers' : 'text';
  return given.categorical?.includes(name) ? 'text' : undefined;
}

/** The table in a text file or a sheet. Numbers never pass through strings unless they are oddly written. */
export function readTable(records: Records, name: string, given: ImportSettings, report?: Report): Dataset {
  const layout = findLayout(records, name, given);
  const { headings, rows, notices } = layout;
  const names = uniqueNames(headings, notices);
  const { mark, doubts, assumed }: DecimalVerdict = given.decimal
    ? { mark: given.decimal, doubts: new Map<number, string>() }
    : decideDecimalMark(records, layout, given.delimiter !== ';');
  if (assumed && given.delimiter !== ',') {
    notices.push(
      `The point in "${assumed}" was read as a decimal mark. If it separates thousands, set the decimal mark to a comma.`,
    );
  }

  function gather(cells: readonly number[], as: (cell: number) => ColumnRules['as']): ColumnBuilder[] {
    const everywhere = new Set(given.missing);
    const builders = cells.map((j) => {
      const own = variableSettings(given, names[j]).missing;
      const missing = own ? new Set([...everywhere, ...own]) : everywhere;
      return new ColumnBuilder({ name: names[j], decimal: mark ?? '.', missing, as: as(j) }, rows);
    });
    const interval = Math.ceil(CELLS_BETWEEN_REPORTS / headings.length);
    layout.eachRow((row) => {
      for (let k = 0; k < cells.length; k++) builders[k].add(records, cells[k], row);
      if (row % interval === 0) report?.(records.fraction);
      return false;
    });
    return builders;
  }

  const builders = gather([...names.keys()], (j) => (doubts.has(j) ? 'text' : declaredAs(given, names[j])));
  const finished = builders.map((builder) => builder.finish());
  const again = [...names.keys()].filter((j) => !finished[j]);
  if (again.length > 0) {
    gather(again, () => 'text').forEach((builder, k) => (finished[again[k]] = builder.finish()));
  }

  const { header } = layout.settings;
  const columns = finished.flatMap((column, j): Column | [] => {
    if (!column || (headings[j] === '' && column.missing === rows)) return [];
    const doubt = doubts.get(j);
    if (doubt && declaredAs(given, names[j]) !== 'text') return { ...column, problem: doubtfulMark(doubt) };
    const rowNames = j === 0 && header && headings[0] === '' && !names.includes('row') && asRowNames(column);
    if (rowNames) return rowNames;
    if (builders[j].holdsDigitCodes) return { ...column, kind: 'identifier' };
    const number = builders[j].hasNumbers && column.levels?.find(isNumber);
    return number
      ? { ...column, note: `holds mostly text, so numbers in it, such as ${number}, were read as text too.` }
      : column;
  });
  const settings = { ...given, ...layout.settings, decimal: doubts.size > 0 ? undefined : mark };
  return { name, rows, shape: [columns.length], columns, settings, notices };
}
