import type { Content } from 'pdfmake/interfaces.js';
import type { Fact } from '../../src-shared/describe.ts';
import type { Paper, Written } from '../../src-shared/report.ts';
import type { KeyFigure } from '../../src-shared/views.ts';
import { VERSION } from '../installation.ts';
import type { DataSummary } from './data-summary.ts';
import { Typesetter } from './fonts/typesetter.ts';
import { COLORS, dateline } from './house-style.ts';
import { pageStarts } from './page-breaks.ts';
import { heightsOf, writeDocument } from './pdf-document.ts';
import { figureBlocks } from './pdf-plots.ts';
import { type Block, headingBlock, MARGIN, PAPER_SIZES, STYLES, TEXT_WIDTH, textBlock } from './pdf-style.ts';
import { tableBlocks } from './pdf-tables.ts';
import { printedParts } from './printed-parts.ts';
import { printedItems } from './printed-views.ts';
import type { Section } from './section.ts';

const LABEL_WIDTH = 110;
const FIGURES_ACROSS = 6;
const GAP = 10;

function box(type: Typesetter, text: string, fillColor: string): Block {
  const cell = () => ({ ...type.text(text, STYLES.body, TEXT_WIDTH - 20), fillColor, margin: [6, 3, 6, 1] });
  return {
    joint: 'kept',
    content: () =>
      ({ table: { widths: ['*'], body: [[cell()]] }, layout: 'noBorders', margin: [0, 5, 0, 0] }) as Content,
  };
}

function keyFigures(type: Typesetter, figures: readonly KeyFigure[]): Block[] {
  const rows = Math.ceil(figures.length / FIGURES_ACROSS);
  const across = Math.ceil(figures.length / rows);
  const width = (TEXT_WIDTH + GAP) / Math.max(across, 3) - GAP;
  return Array.from({ length: rows }, (_, k) => {
    const line = (cell: (figure: KeyFigure) => Content, above: number): Content => ({
      columns: figures
        .slice(k * across, (k + 1) * across)
        .map((figure) => ({ width, stack: [cell(figure)] })),
      columnGap: GAP,
      margin: [0, above, 0, 0],
    });
    return {
      joint: 'kept',
      content: () => [
        line(({ label }) => type.text(label, STYLES.note, width), 10),
        line(
          ({ value, note = '' }) => [
            type.text(value, STYLES.figure, width),
            type.text(note, STYLES.note, width),
          ],
          1,
        ),
      ],
    };
  });
}

function factBlocks(type: Typesetter, title: string, facts: readonly Fact[]): Block[] {
  const rows = facts.map(([label, value], k): Block => ({
    joint: k < 3 || facts.length - k < 3 || facts.length <= 14 ? 'kept' : 'within',
    content: () => ({
      columns: [
        { width: LABEL_WIDTH, stack: [type.text(label, STYLES.label, LABEL_WIDTH)] },
        type.text(value, STYLES.body, TEXT_WIDTH - LABEL_WIDTH - GAP),
      ],
      columnGap: GAP,
      margin: [0, 2, 0, 0],
    }),
  }));
  return [headingBlock(type, title), ...rows];
}

function proseBlocks(
  type: Typesetter,
  title: string,
  paragraphs: readonly string[],
  joint: Block['joint'],
): Block[] {
  const blocks = paragraphs.map((text, k) => textBlock(type, text, STYLES.body, k === 0 ? 'kept' : joint, 3));
  return blocks.length > 0 ? [headingBlock(type, title), ...blocks] : [];
}

function sectionBlocks(type: Typesetter, section: Section, index: number): Block[] {
  const { name, method } = section;
  const { figures, methodsParagraph } = section.outcome.dashboard;
  const { subtitle, summary, warnings, notes, views, facts } = printedParts(section);
  const title = (): Content => ({
    ...type.text(name, STYLES.title, TEXT_WIDTH),
    id: `analysis ${index}`,
    outline: true,
    outlineText: name,
    margin: [0, 18, 0, 0],
  });
  return [
    { joint: 'section', content: title },
    textBlock(type, subtitle, STYLES.subtitle, 'kept', 2),
    textBlock(type, summary, STYLES.summary, 'kept', 10),
    ...keyFigures(type, figures),
    ...warnings.map((warning) => box(type, `Warning. ${warning}`, COLORS.warning)),
    ...(notes.length > 0 ? [box(type, `Note. ${notes.join(' ')}`, COLORS.note)] : []),
    ...proseBlocks(
      type,
      'Notes',
      section.notes.split('\n').filter((line) => line.trim()),
      'within',
    ),
    ...printedItems(views, section.viewSettings).flatMap((item) =>
      'table' in item ? tableBlocks(type, item.table) : figureBlocks(type, item.row),
    ),
    ...proseBlocks(type, 'Methods', [methodsParagraph], 'kept'),
    ...factBlocks(type, 'Data and settings', facts),
    ...proseBlocks(type, 'References', method.citation, 'kept'),
  ];
}

function frontMatter(
  type: Typesetter,
  title: string,
  sections: readonly Section[],
  data: readonly DataSummary[],
): Block[] {
  const contents = sections.map(({ name }, index): Block => ({
    joint: index === 0 ? 'kept' : 'within',
    content: () => ({
      columns: [
        { ...type.text(name, STYLES.body, TEXT_WIDTH - 40), linkToDestination: `analysis ${index}` },
        { pageReference: `analysis ${index}`, ...STYLES.body, width: 40, alignment: 'right' },
      ],
      margin: [0, 3, 0, 0],
    }),
  }));
  const [first, ...rest] = data.flatMap(({ name, facts }) => factBlocks(type, name, facts));
  return [
    textBlock(type, title, STYLES.cover, 'free', 18),
    textBlock(type, dateline(), STYLES.subtitle, 'kept', 2),
    textBlock(type, 'Contents', STYLES.figure, 'kept', 18),
    ...contents,
    ...(first
      ? [textBlock(type, 'Data', STYLES.figure, 'free', 18), { ...first, joint: 'kept' as const }, ...rest]
      : []),
  ];
}

async function paginated(type: Typesetter, blocks: readonly Block[], pageHeight: number): Promise<Content[]> {
  const all = [...new Set([...blocks, ...blocks.flatMap(({ headers = [] }) => headers)])];
  const heights = await heightsOf(
    all.map(({ content }) => content(true)),
    TEXT_WIDTH,
    type,
  );
  const heightOf = new Map(all.map((block, k) => [block, heights[k]]));
  const pieces = blocks.map(({ joint, headers = [] }, k) => ({
    joint,
    height: heights[k],
    headerHeight: headers.reduce((total, header) => total + (heightOf.get(header) ?? 0), 0),
  }));
  // A point to spare, so that rounding never makes pdfmake break a page of its own accord.
  const starts = pageStarts(pieces, pageHeight - 1);
  return starts.map((start, page) => ({
    stack: [...(blocks[start].headers ?? []), ...blocks.slice(start, starts[page + 1])].map(({ content }) =>
      content(false),
    ),
    pageBreak: page > 0 ? 'before' : undefined,
  }));
}

/** With `data`, a title, the contents and a summary of the data come first. */
export async function writePdf(
  title: string,
  sections: readonly Section[],
  { paper = 'A4', data }: { paper?: Paper; data?: readonly DataSummary[] } = {},
): Promise<Written> {
  const type = new Typesetter();
  const size = PAPER_SIZES[paper];
  const side = (size.width - TEXT_WIDTH) / 2;
  // Whatever starts a page brings its own space above.
  const top = MARGIN - 10;
  const blocks = [
    ...(data ? frontMatter(type, title, sections, data) : []),
    ...sections.flatMap((section, index) => sectionBlocks(type, section, index)),
  ];
  const running = type.text(`${title} · Subspace ${VERSION}`, STYLES.note, TEXT_WIDTH - 60);
  return writeDocument(
    title,
    {
      pageSize: size,
      pageMargins: [side, top, side, MARGIN],
      content: await paginated(type, blocks, size.height - top - MARGIN),
      footer: (page, pages) => ({
        columns: [
          structuredClone(running),
          { text: `${page} of ${pages}`, ...STYLES.note, alignment: 'right', width: 60 },
        ],
        margin: [side, 16, side, 0],
      }),
    },
    type,
  );
}
