import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import pdfmake from 'pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces.js';
import { dataFacts, type Fact, runFacts } from '../../src-shared/describe.ts';
import { type KeyFigure, viewRuns } from '../../src-shared/views.ts';
import { VERSION } from '../installation.ts';
import { pdfPlots } from './pdf-plots.ts';
import { COLORS, FONT, MARGIN, STYLES } from './pdf-style.ts';
import { pdfTable } from './pdf-tables.ts';
import type { Section } from './section.ts';

const FONT_FOLDER = join(
  dirname(createRequire(import.meta.url).resolve('dejavu-fonts-ttf/package.json')),
  'ttf',
);
const FACES = {
  normal: join(FONT_FOLDER, 'DejaVuSansCondensed.ttf'),
  bold: join(FONT_FOLDER, 'DejaVuSansCondensed-Bold.ttf'),
  italics: join(FONT_FOLDER, 'DejaVuSansCondensed-Oblique.ttf'),
  bolditalics: join(FONT_FOLDER, 'DejaVuSansCondensed-BoldOblique.ttf'),
};

pdfmake.setFonts({ [FONT]: FACES });
// A report needs its fonts and nothing else, whatever a project file holds.
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(FACES).includes(path));

const OUTDATED =
  'The form of this analysis has changed since it was run. The options below are those of this result.';

function warningBox(text: string): Content {
  const cell = {
    text: [{ text: 'Warning. ', bold: true }, text],
    style: 'body',
    fillColor: COLORS.warning,
    margin: 4,
  };
  return { table: { widths: ['*'], body: [[cell]] }, layout: 'noBorders', margin: [0, 0, 0, 6] };
}

function keyFigures(figures: readonly KeyFigure[]): Content {
  const columns = figures.map(({ label, value, note }) => ({
    stack: [
      { text: label, style: 'note' },
      { text: value, fontSize: 13, bold: true, margin: [0, 1] as [number, number] },
      { text: note ?? '', style: 'note' },
    ],
  }));
  return { columns, columnGap: 10, margin: [0, 4, 0, 16] };
}

function factTable(facts: readonly Fact[]): Content {
  const body = facts.map(([label, value]) => [{ text: label, color: COLORS.muted }, { text: value }]);
  return { table: { widths: [110, '*'], body }, layout: 'noBorders', style: 'body' };
}

function block(title: string, ...content: Content[]): Content {
  return { stack: [{ text: title, style: 'heading', headlineLevel: 1 }, ...content], margin: [0, 0, 0, 12] };
}

function sectionContent(
  { name, notes, method, sources, outcome, outdated }: Section,
  index: number,
): Content[] {
  const { dashboard, result } = outcome;
  const printed = dashboard.views.filter((view) => view.kind !== 'table' || !view.detail);
  const omitted = dashboard.views
    .filter((view) => !printed.includes(view))
    .map(({ title, id }) => `${title} (${id}.csv)`);
  const facts: Fact[] = [
    ['Method', method.id],
    ['Data', sources.join(', ')],
    ...dataFacts(outcome, method),
    ...runFacts(outcome),
  ];
  if (omitted.length > 0) facts.push(['In the CSV export only', omitted.join(', ')]);
  return [
    { text: name, style: 'title', pageBreak: index > 0 ? 'before' : undefined },
    {
      text: [name !== method.title && method.title, sources.join(', ')].filter(Boolean).join(' · '),
      style: 'subtitle',
    },
    { text: dashboard.summary, style: 'summary' },
    ...[...result.warnings, ...(outdated ? [OUTDATED] : [])].map(warningBox),
    keyFigures(dashboard.figures),
    ...(notes.trim() ? [block('Notes', { text: notes, style: 'body' })] : []),
    ...viewRuns(printed).flatMap((run) => ('table' in run ? pdfTable(run.table) : pdfPlots(run.plots))),
    block('Methods', { text: dashboard.methodsParagraph, style: 'body' }),
    { stack: [block('Data and settings', factTable(facts))], unbreakable: true },
    block(
      'References',
      ...method.citation.map((text): Content => ({ text, style: 'body', margin: [0, 0, 0, 2] })),
    ),
  ];
}

export function writePdf(title: string, sections: readonly Section[]): Promise<Uint8Array> {
  const document: TDocumentDefinitions = {
    info: { title, creator: `Subspace ${VERSION}` },
    pageSize: 'A4',
    pageMargins: MARGIN,
    defaultStyle: { font: FONT, fontSize: 9, color: COLORS.text },
    styles: STYLES,
    content: sections.flatMap(sectionContent),
    // A heading does not end a page.
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel === 1 && startPosition.verticalRatio > 0.92,
    footer: (page, pages) => ({
      columns: [
        { text: `${title} · Subspace ${VERSION}` },
        { text: `${page} of ${pages}`, alignment: 'right', width: 60 },
      ],
      style: 'note',
      margin: [MARGIN, 16],
    }),
  };
  return pdfmake.createPdf(document).getBuffer();
}
