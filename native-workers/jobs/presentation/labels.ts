// A method's views know rows by number. The user's labels are put to them here.
import type { ChartView, Series, TableView, View } from '../../../src-shared/views.ts';
import type { RowLabels } from '../../data/design/rows.ts';

function labelledTable(table: TableView, { name, labels }: RowLabels): TableView {
  const [first, ...rest] = table.columns;
  const isLabelled = table.columns.slice(1, table.labelColumns).some(({ label }) => label === name);
  if (first.label !== 'Row' || first.format !== 'integer' || isLabelled) return table;
  return {
    ...table,
    columns: [first, { label: name, format: 'text' }, ...rest],
    labelColumns: table.labelColumns + 1,
    rows: table.rows.map(([number, ...cells]) => [number, labels[Number(number) - 1] ?? null, ...cells]),
  };
}

/** `areNew` says that the rows are not those of the analysis' own data, so that their points carry no source row. */
export function withLabels(views: readonly View[], label: RowLabels | undefined, areNew = false): View[] {
  const renamed = (text: string): string => {
    const number = areNew && /^Row (\d+)$/.exec(text)?.[1];
    return (number && label?.labels[Number(number) - 1]) || text;
  };
  const series = ({ rows, ...rest }: Series): Series => ({
    ...rest,
    ...(rows && (label || areNew) && { labels: rows.map((row) => label?.labels[row - 1] ?? `Row ${row}`) }),
    ...(rows && !areNew && { rows }),
  });
  function chart(view: ChartView): ChartView {
    switch (view.kind) {
      case 'plot':
        return { ...view, series: view.series.map(series) };
      case 'heatmap':
        return { ...view, y: { ...view.y, categories: view.y.categories.map(renamed) } };
    }
  }
  return views.map((view) => {
    switch (view.kind) {
      case 'table':
        return label ? labelledTable(view, label) : view;
      case 'choice':
        return {
          ...view,
          choices: view.choices.map((choice) => ({
            ...choice,
            name: renamed(choice.name),
            plot: chart(choice.plot),
          })),
        };
      case 'array':
        return {
          ...view,
          modes: view.modes.map((mode) => ({ ...mode, categories: mode.categories.map(renamed) })),
        };
      case 'plot':
      case 'heatmap':
        return chart(view);
    }
  });
}
