// The report as one page that needs no other file and runs no script.
import { describeChart } from '../../src-shared/charts/alternative.ts';
import { type Fact, figureFacts } from '../../src-shared/describe.ts';
import { escapeHtml, tableToHtml } from '../../src-shared/table-text.ts';
import { type ChartView, type TableView, viewRuns } from '../../src-shared/views.ts';
import type { DataSummary } from './data-summary.ts';
import { COLORS, dateline } from './house-style.ts';
import { printedPlots, printedTable } from './printed-views.ts';
import { printedSvg } from './printed-svg.ts';
import { printedParts, type Section } from './section.ts';

const STYLE = `
  body { max-width: 900px; margin: 40px auto; padding: 0 20px; font: 14px/1.5 system-ui, sans-serif; color: ${COLORS.text}; background: #fff; }
  h2 { margin-top: 48px; padding-top: 16px; border-top: 1px solid ${COLORS.rule}; }
  h3 { margin: 22px 0 4px; font-size: 14px; }
  .muted, dt { color: ${COLORS.muted}; }
  p.muted { margin-top: 4px; font-size: 12px; }
  .summary { font-size: 16px; }
  .notes { white-space: pre-wrap; }
  .warning { padding: 8px 12px; background: ${COLORS.warning}; }
  dl { display: grid; grid-template-columns: 180px minmax(0, 1fr); gap: 2px 16px; overflow-wrap: anywhere; }
  dd, figure { margin: 0; }
  .plots { display: grid; grid-template-columns: 1fr 1fr; grid-auto-flow: dense; gap: 0 20px; }
  .wide { grid-column: 1 / -1; }
  img { width: 100%; }
  .table { overflow-x: auto; }
  table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; white-space: nowrap; }
  th, td { padding: 3px 12px; border-bottom: 1px solid ${COLORS.faint}; }
  th { border-color: ${COLORS.rule}; }
  .marked { background: ${COLORS.marked}; }`;

/** All text passes through here, so none of it is markup. */
function tag(name: string, text: string | undefined, className?: string): string {
  return text ? `<${name}${className ? ` class="${className}"` : ''}>${escapeHtml(text)}</${name}>` : '';
}

function factList(facts: readonly Fact[]): string {
  return `<dl>${facts.map(([label, value]) => `${tag('dt', label)}<dd>${escapeHtml(value)}</dd>`).join('')}</dl>`;
}

function figure(plot: ChartView): string {
  const svg = printedSvg(plot, plot.wide ? 900 : 440, plot.equalScales ? 380 : 270);
  const image = `<img alt="${escapeHtml(describeChart(plot))}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}">`;
  return `<figure${plot.wide ? ' class="wide"' : ''}>${tag('h3', plot.title)}${image}${tag('p', plot.note, 'muted')}</figure>`;
}

function tableBlock(whole: TableView): string {
  const table = printedTable(whole);
  return `${tag('h3', table.title)}<div class="table" tabindex="0">${tableToHtml(table)}</div>${tag('p', table.note, 'muted')}`;
}

function sectionHtml(section: Section, index: number): string {
  const { name, notes, method, outcome } = section;
  const { summary, figures, methodsParagraph } = outcome.dashboard;
  const { subtitle, warnings, views, facts } = printedParts(section);
  return [
    `<h2 id="analysis-${index + 1}">${escapeHtml(name)}</h2>`,
    tag('p', subtitle, 'muted'),
    tag('p', summary, 'summary'),
    ...warnings.map((warning) => tag('p', `Warning. ${warning}`, 'warning')),
    factList(figureFacts(figures)),
    notes.trim() && tag('h3', 'Notes') + tag('p', notes, 'notes'),
    ...viewRuns(views).map((run) =>
      'table' in run
        ? tableBlock(run.table)
        : `<div class="plots">${run.plots.flatMap(printedPlots).map(figure).join('\n')}</div>`,
    ),
    tag('h3', 'Methods') + tag('p', methodsParagraph),
    tag('h3', 'Data and settings') + factList(facts),
    tag('h3', 'References'),
    ...method.citation.map((reference) => tag('p', reference)),
  ].join('\n');
}

export function writeHtml(
  title: string,
  sections: readonly Section[],
  data: readonly DataSummary[],
): Uint8Array {
  const contents = sections.map(
    ({ name }, index) => `<li><a href="#analysis-${index + 1}">${escapeHtml(name)}</a></li>`,
  );
  const lines = [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    `${tag('title', title)}<style>${STYLE}</style></head><body><main>`,
    tag('h1', title),
    tag('p', dateline(), 'muted'),
    `<nav aria-label="Contents"><ol>${contents.join('')}</ol></nav>`,
    tag('h2', 'Data'),
    ...data.map(({ name, facts }) => tag('h3', name) + factList(facts)),
    ...sections.map(sectionHtml),
    '</main></body></html>',
  ];
  return new TextEncoder().encode(lines.join('\n'));
}
