// The report as one page that needs no other file and runs no script.
import { describeChart } from '../../src-shared/charts/alternative.ts';
import { type Fact, figureFacts } from '../../src-shared/describe.ts';
import { escapeHtml, tableToHtml } from '../../src-shared/table-text.ts';
import type { ChartView, TableView } from '../../src-shared/views.ts';
import type { DataSummary } from './data-summary.ts';
import { COLORS, dateline } from './house-style.ts';
import { printedParts } from './printed-parts.ts';
import { type FigureRow, panelsAcross, printedItems } from './printed-views.ts';
import { printedSvg } from './printed-svg.ts';
import type { Section } from './section.ts';

const STYLE = `
  body { max-width: 900px; margin: 40px auto; padding: 0 20px; font: 14px/1.5 system-ui, sans-serif; color: ${COLORS.text}; background: #fff; }
  h2 { margin-top: 48px; padding-top: 16px; border-top: 1px solid ${COLORS.rule}; }
  h3 { margin: 22px 0 4px; font-size: 14px; }
  .muted, dt { color: ${COLORS.muted}; }
  p.muted { margin-top: 4px; font-size: 12px; }
  .summary { font-size: 16px; }
  .notes { white-space: pre-wrap; }
  .warning { padding: 8px 12px; background: ${COLORS.warning}; }
  .note { padding: 8px 12px; background: ${COLORS.note}; }
  dl { display: grid; grid-template-columns: 180px minmax(0, 1fr); gap: 2px 16px; overflow-wrap: anywhere; }
  dd, figure { margin: 0; }
  .plots { display: grid; grid-template-columns: repeat(var(--across), 1fr); gap: 0 20px; }
  h4 { margin: 6px 0 0; font-size: 12px; }
  figure, tr { break-inside: avoid; }
  h2, h3 { break-after: avoid; }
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

function image(plot: ChartView, across: number): string {
  const svg = printedSvg(
    plot,
    [0, 900, 440, 300][across],
    (plot.equalScales ? 1.3 : 1) * (across === 3 ? 220 : 270),
  );
  return `<img alt="${escapeHtml(describeChart(plot))}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}">`;
}

function grid(across: number, cells: readonly string[]): string {
  return `<div class="plots" style="--across: ${across}">${cells.map((cell) => `<figure>${cell}</figure>`).join('\n')}</div>`;
}

function figureRow(row: FigureRow): string {
  const [first] = row;
  const across = panelsAcross(first);
  if (first.panels.length === 1) {
    return grid(
      across,
      row.map(
        ({ title, panels, note }) =>
          tag('h3', title) + image(panels[0].plot, across) + tag('p', note, 'muted'),
      ),
    );
  }
  const panels = first.panels.map(
    ({ name, plot, note }) => tag('h4', name) + image(plot, across) + tag('p', note, 'muted'),
  );
  return tag('h3', first.title) + grid(across, panels) + tag('p', first.note, 'muted');
}

function tableBlock(table: TableView): string {
  return `${tag('h3', table.title)}<div class="table" tabindex="0">${tableToHtml(table)}</div>${tag('p', table.note, 'muted')}`;
}

function sectionHtml(section: Section, index: number): string {
  const { name, method, outcome } = section;
  const { figures, methodsParagraph } = outcome.dashboard;
  const { subtitle, summary, warnings, notes, views, facts } = printedParts(section);
  return [
    `<h2 id="analysis-${index + 1}">${escapeHtml(name)}</h2>`,
    tag('p', subtitle, 'muted'),
    tag('p', summary, 'summary'),
    factList(figureFacts(figures)),
    ...warnings.map((warning) => tag('p', `Warning. ${warning}`, 'warning')),
    ...notes.map((note) => tag('p', `Note. ${note}`, 'note')),
    section.notes.trim() && tag('h3', 'Notes') + tag('p', section.notes, 'notes'),
    ...printedItems(views, section.viewSettings).map((item) =>
      'table' in item ? tableBlock(item.table) : figureRow(item.row),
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
