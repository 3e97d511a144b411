// An analysis for the terminal.
import { type Fact, figureFacts } from '../../src-shared/describe.ts';
import { formatTable } from '../../src-shared/format.ts';
import type { TableView, View } from '../../src-shared/views.ts';
import { printedParts } from './printed-parts.ts';
import { printedTable } from './printed-rows.ts';
import type { Section } from './section.ts';
import { columnBlocks } from './table-layout.ts';
import { displayWidth } from './text-width.ts';

const WIDTH = 100;

/** Continuation lines are indented by `indent` spaces. */
export function wrap(text: string, indent = 0): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n${' '.repeat(indent)}`);
}

export function factLines(facts: readonly Fact[]): string {
  const width = Math.max(...facts.map(([label]) => label.length)) + 2;
  return facts.map(([label, value]) => `  ${label.padEnd(width)}${wrap(value, width + 2)}`).join('\n');
}

function tableText(table: TableView): string {
  const rows = formatTable(table);
  const widths = table.columns.map((_, j) => Math.max(...rows.map((row) => displayWidth(row[j]))));
  const blocks = columnBlocks(
    widths.map((width) => width + 2),
    table.labelColumns,
    WIDTH,
  ).map((block) => {
    const lines = rows.map((row, i) => {
      const cells = block.map((j) => {
        const padding = ' '.repeat(widths[j] - displayWidth(row[j]));
        return table.columns[j].format === 'text' ? row[j] + padding : padding + row[j];
      });
      return `${i - 1 === table.markedRow ? '*' : ' '} ${cells.join('  ')}`.trimEnd();
    });
    return lines.toSpliced(1, 0, `  ${block.map((j) => '─'.repeat(widths[j])).join('  ')}`).join('\n');
  });
  return [table.title, blocks.join('\n\n'), table.note && `  ${wrap(table.note, 2)}`]
    .filter(Boolean)
    .join('\n');
}

function viewText(view: View): string[] {
  switch (view.kind) {
    case 'table':
      return [tableText(printedTable(view))];
    case 'plot':
    case 'heatmap':
    case 'choice':
    case 'array':
      return [];
  }
}

export function sectionText(section: Section): string {
  const { method, sources, outcome } = section;
  const { summary, figures, methodsParagraph } = outcome.dashboard;
  const { warnings, notes, views, facts } = printedParts(section, 'terminal');
  const parts = [
    `${method.title} on ${sources.map(({ name }) => name).join(', ')}`,
    wrap(summary),
    ...warnings.map((warning) => wrap(`Warning: ${warning}`)),
    ...notes.map((note) => wrap(`Note: ${note}`)),
    factLines(figureFacts(figures)),
    ...views.flatMap(viewText),
    `Methods\n  ${wrap(methodsParagraph, 2)}`,
    factLines(facts),
  ];
  return `${parts.join('\n\n')}\n`;
}
