// The ways in which one table or plot leaves the application.
import { viewToCsv } from '../../src-shared/csv.ts';
import { arrayToNpy } from '../../src-shared/npy.ts';
import { tableToHtml, tableToLatex, tableToMarkdown, tableToTabs } from '../../src-shared/table-text.ts';
import type { ChartView, TableView, View } from '../../src-shared/views.ts';
import { download } from '../client/download.ts';

/** A picture is 1,920 pixels wide, or 16 cm at 300 dots per inch. */
const PIXEL_RATIO = 3;

interface Export {
  readonly label: string;
  readonly run: () => unknown;
}

function sizeOf({ equalScales }: ChartView): { width: number; height: number } {
  return { width: 640, height: equalScales ? 560 : 400 };
}

async function saveSvg(plot: ChartView): Promise<void> {
  const { plotToSvg } = await import('../../src-shared/charts/svg.ts');
  const { width, height } = sizeOf(plot);
  download(new Blob([plotToSvg(plot, width, height)], { type: 'image/svg+xml' }), plot.title, 'svg');
}

async function savePng(plot: ChartView): Promise<void> {
  const { plotToPng } = await import('./canvas-charts.ts');
  download(await plotToPng(plot, sizeOf(plot), PIXEL_RATIO), plot.title, 'png');
}

function copies(table: TableView): Export[] {
  const forWord = () =>
    navigator.clipboard.write([
      new ClipboardItem({ 'text/html': tableToHtml(table, true), 'text/plain': tableToTabs(table) }),
    ]);
  return [
    { label: 'Copy for Word or Excel', run: forWord },
    { label: 'Copy as LaTeX', run: () => navigator.clipboard.writeText(tableToLatex(table)) },
    { label: 'Copy as Markdown', run: () => navigator.clipboard.writeText(tableToMarkdown(table)) },
  ];
}

export function exportsOf(view: View, shown?: ChartView): Export[] {
  const pictures = shown
    ? [
        { label: 'Save as SVG', run: () => saveSvg(shown) },
        { label: 'Save as PNG', run: () => savePng(shown) },
      ]
    : [];
  return [
    ...pictures,
    {
      label: 'Save as CSV',
      run: () => download(new Blob([viewToCsv(view)], { type: 'text/csv' }), view.id, 'csv'),
    },
    ...(view.kind === 'array'
      ? [{ label: 'Save as .npy', run: () => download(new Blob([arrayToNpy(view)]), view.id, 'npy') }]
      : []),
    ...(view.kind === 'table' ? copies(view) : []),
  ];
}
