import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import pdfmake from 'pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces.js';
import type { Fact } from '../../src-shared/describe.ts';
import type { Paper } from '../../src-shared/report.ts';
import { type KeyFigure, viewRuns } from '../../src-shared/views.ts';
import { VERSION } from '../installation.ts';
import type { DataSummary } from './data-summary.ts';
import { COLORS, dateline } from './house-style.ts';
import { pdfPlots } from './pdf-plots.ts';
import { FONT, MARGIN, PAPER_WIDTHS, STYLES, TEXT_WIDTH } from './pdf-style.ts';
import { pdfTable } from './pdf-tables.ts';
import { printedParts, type Section } from './section.ts';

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

function sectionContent(section: Section, startsPage: boolean): Content[] {
  const { name, notes, method } = section;
  const { dashboard } = section.outcome;
  const { subtitle, warnings, views, facts } = printedParts(section);
  return [
    {
      text: name,
      style: 'title',
      pageBreak: startsPage ? 'before' : undefined,
      tocItem: true,
      tocMargin: [0, 0, 0, 3],
    },
    { text: subtitle, style: 'subtitle' },
    { text: dashboard.summary, style: 'summary' },
    ...warnings.map(warningBox),
    keyFigures(dashboard.figures),
    ...(notes.trim() ? [block('Notes', { text: notes, style: 'body' })] : []),
    ...viewRuns(views).flatMap((run) => ('table' in run ? pdfTable(run.table) : pdfPlots(run.plots))),
    block('Methods', { text: dashboard.methodsParagraph, style: 'body' }),
    { stack: [block('Data and settings', factTable(facts))], unbreakable: true },
    block(
      'References',
      ...method.citation.map((text): Content => ({ text, style: 'body', margin: [0, 0, 0, 2] })),
    ),
  ];
}

function frontMatter(title: string, data: readonly DataSummary[]): Content[] {
  return [
    { text: title, fontSize: 24, bold: true, margin: [0, 30, 0, 0] },
    { text: dateline(), style: 'subtitle' },
    { toc: { title: { text: 'Contents', style: 'title', margin: [0, 14, 0, 6] } } },
    { text: 'Data', style: 'title', margin: [0, 20, 0, 6], headlineLevel: 1 },
    ...data.map(({ name, facts }): Content => ({
      stack: [block(name, factTable(facts))],
      unbreakable: true,
    })),
  ];
}

/** With `data`, a title, the contents and a summary of the data come first. */
export function writePdf(
  title: string,
  sections: readonly Section[],
  { paper = 'A4', data }: { paper?: Paper; data?: readonly DataSummary[] } = {},
): Promise<Uint8Array> {
  const side = (PAPER_WIDTHS[paper] - TEXT_WIDTH) / 2;
  const document: TDocumentDefinitions = {
    info: { title, creator: `Subspace ${VERSION}` },
    pageSize: paper === 'A4' ? 'A4' : 'LETTER',
    pageMargins: [side, MARGIN],
    defaultStyle: { font: FONT, fontSize: 9, color: COLORS.text },
    styles: STYLES,
    content: [
      ...(data ? frontMatter(title, data) : []),
      ...sections.flatMap((section, index) => sectionContent(section, index > 0 || data !== undefined)),
    ],
    // A heading does not end a page.
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel === 1 && startPosition.verticalRatio > 0.92,
    footer: (page, pages) => ({
      columns: [
        { text: `${title} · Subspace ${VERSION}` },
        { text: `${page} of ${pages}`, alignment: 'right', width: 60 },
      ],
      style: 'note',
      margin: [side, 16],
    }),
  };
  return pdfmake.createPdf(document).getBuffer();
}
