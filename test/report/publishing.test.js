import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { decode as decodePng, encode as encodePng } from 'fast-png';
import { decode as decodeTiff } from 'tiff';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { figureSvg, writeFigure } from '../../src-main/report/figure.ts';
import { visualPieces } from '../../src-main/report/fonts/direction.ts';
import { withOutlinedText } from '../../src-main/report/fonts/svg-text.ts';
import { Typesetter } from '../../src-main/report/fonts/typesetter.ts';
import { writeHtml } from '../../src-main/report/html.ts';
import { pageStarts } from '../../src-main/report/page-breaks.ts';
import { writePdf } from '../../src-main/report/pdf.ts';
import { printedTable } from '../../src-main/report/printed-rows.ts';
import { printedItems } from '../../src-main/report/printed-views.ts';
import { sectionText } from '../../src-main/report/text.ts';
import { withResolution } from '../../src-renderer/publish/png.ts';
import { tiffOf } from '../../src-renderer/publish/tiff.ts';
import { figureProblem } from '../../src-shared/figure.ts';
import { pdfPages, pdfText } from '../support/pdf.js';
import { makeFolder, ROOT } from '../support/program.js';

const folder = makeFolder();
afterAll(folder.remove);
afterEach(() => vi.unstubAllEnvs());

const range = (count) => [...Array(count).keys()];
const table = (labels, rows, more) => ({
  kind: 'table',
  id: 'coefficients',
  title: 'Coefficient table',
  columns: labels.map((label, j) => ({ label, format: j < 2 ? 'text' : 'number' })),
  labelColumns: 2,
  rows,
  ...more,
});
const plot = (title, mark = 'points', count = 1) => ({
  kind: 'plot',
  id: title,
  title,
  x: { label: 'Across' },
  y: { label: 'Up' },
  series: range(count).map((k) => ({ name: `S${k}`, mark, x: [1, 2, 3], y: [k, k + 2, k + 1] })),
});
const section = (views, more) => ({
  name: 'Study',
  notes: '',
  method: { id: 'ols', title: 'Least squares', roles: [], citation: ['The reference.'] },
  sources: [{ name: 'data.csv' }],
  outdated: false,
  outcome: {
    result: {
      method: 'ols',
      options: {},
      seed: 1,
      seconds: 1,
      data: { rowsUsed: 9 },
      warnings: ['A doubt.', 'A fact.'],
    },
    dashboard: {
      summary: 'A finding.',
      figures: [],
      notes: ['A fact.'],
      views,
      methodsParagraph: 'The story.',
    },
    versions: { subspace: '0', node: '0' },
    finished: '2026-01-01T00:00',
  },
  ...more,
});

describe('a long table', () => {
  const rows = ['small', 'large'].flatMap((response, k) =>
    range(401).map((j) => [response, `x${j}`, (-1) ** j * j * 1000 ** k]),
  );
  const long = table(['Response', 'Predictor', 'Estimate'], rows);

  test('keeps the largest coefficients of each response', () => {
    const printed = printedTable(long);
    const largest = range(12).map((k) => `x${400 - k}`);
    expect(printed.rows.map((row) => row[1])).toEqual([...largest, ...largest]);
    expect(printed.note).toContain(
      '24 of 802 rows with the largest absolute values of "Estimate", for each response',
    );
  });

  test('is ranked by standardised coefficients where it has them', () => {
    const both = table(
      ['Response', 'Predictor', 'Estimate', 'Standardised'],
      range(401).map((j) => ['y', `x${j}`, j, 1 / (1 + j)]),
    );
    expect(printedTable(both).rows[0][1]).toBe('x0');
  });

  test('keeps its marked row', () => {
    const { rows: kept, markedRow } = printedTable({ ...long, markedRow: 300 });
    expect(kept[markedRow]).toBe(rows[300]);
  });

  test('and all else read the same in the PDF, the HTML page and the terminal', async () => {
    const one = section([long]);
    const html = Buffer.from(writeHtml('Study', [one], [])).toString();
    const texts = [pdfText((await writePdf('Study', [one])).bytes), html, sectionText(one)];
    for (const text of texts) {
      expect(text.match(/x\d{3}/g)).toEqual(printedTable(long).rows.map((row) => row[1]));
      expect(text).toMatch(/A finding.*Warning. A doubt.*Note. A fact.*The story/s);
      expect(text).not.toMatch(/Warning. A fact/);
    }
  });
});

describe('pages', () => {
  test('never overflow, and never part what belongs together', () => {
    const group = fc.array(fc.integer({ min: 5, max: 60 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(fc.array(group, { minLength: 1, maxLength: 60 }), (groups) => {
      const pieces = groups.flatMap((heights) =>
        heights.map((height, k) => ({ height, joint: k ? 'kept' : 'free' })),
      );
      const starts = pageStarts(pieces, 750);
      const fills = starts.map((start, k) =>
        pieces.slice(start, starts[k + 1]).reduce((sum, { height }) => sum + height, 0),
      );
      expect(starts.map((start) => pieces[start].joint)).not.toContain('kept');
      expect(Math.max(...fills)).toBeLessThanOrEqual(750);
      if (starts.length > 1) expect(Math.min(...fills)).toBeGreaterThan(150);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test.each([38, 41, 43, 60])('strand no row, note or reference of a table of %i rows', async (count) => {
    const rows = range(count).map((j) => ['y', `row${j};`, j]);
    const { bytes } = await writePdf('Study', [
      section([table(['Response', 'Predictor', 'Estimate'], rows, { note: 'The note.' })]),
    ]);
    const pages = pdfPages(bytes);
    for (const page of pages) {
      const printed = page.match(/row\d+;/g) ?? [];
      expect([1, 2, 3]).not.toContain(printed.length);
      expect(page.includes('The note.')).toBe(printed.includes(`row${count - 1};`));
      expect(page.includes('Estimate')).toBe(printed.length > 0);
    }
    expect(pages.at(-1)).toContain('Data and settings');
  });

  test('hold an envelope’s coefficient table in one block of columns', async () => {
    const labels = [
      'Response',
      'Predictor',
      'Estimate',
      'Lower 95%',
      'Upper 95%',
      'SE',
      'Bootstrap SE',
      'OLS SE',
      'Ratio',
      'p',
    ];
    const row = ['carapace_length', 'species:versicolor', ...Array(8).fill(-0.01234)];
    const { bytes } = await writePdf('Study', [section([table(labels, [row])])]);
    expect(pdfText(bytes).match(/carapace_length/g)).toHaveLength(1);
  });
});

describe('a picker', () => {
  const choice = (label, count) => ({
    kind: 'choice',
    id: 'view',
    title: 'View',
    label,
    choices: range(count).map((k) => ({ name: `c${k}`, plot: plot(`View: c${k}`) })),
  });
  const panels = (view, settings) => printedItems([view], settings)[0].row[0].panels;

  test('prints every response, but one pair of components', () => {
    expect(panels(choice('Response', 9)).map(({ name }) => name)).toEqual(range(9).map((k) => `c${k}`));
    expect(panels(choice('Components', 3))).toHaveLength(1);
  });

  test('gives an edited title only to the plot that it was written for', () => {
    const titles = [
      ['View: c1', 'Mass'],
      ['Across', 'Time (s)'],
      ['Gone', 'Wrong'],
    ];
    expect(
      panels(choice('Response', 2), { view: { titles } }).map(({ name, plot }) => [
        name,
        plot.x.label,
        plot.y.label,
      ]),
    ).toEqual([
      ['c0', 'Time (s)', 'Up'],
      ['Mass', 'Time (s)', 'Up'],
    ]);
  });
});

describe('other scripts', () => {
  test('Arabic words run from right to left, with digits forwards and brackets mirrored', () => {
    expect(visualPieces('طول الجسم (سم) ١٢').join('|')).toBe('١|٢| |(|سم|)| |الجسم| |طول');
    expect(visualPieces('Fitted طول الجسم here').join('|')).toBe('Fitted |الجسم| |طول| here');
  });

  test('Arabic letters join, in the bundled font', () => {
    vi.stubEnv('SUBSPACE_FONTS', '');
    const type = new Typesetter();
    const [{ text, face }] = type.runs('ببب');
    expect(new Set(face.font.layout(text).glyphs.map(({ id }) => id)).size).toBe(3);
    expect(type.warning).toBeUndefined();
  });

  test('a plot’s Arabic becomes outlines, and its Latin stays text', () => {
    const svg = withOutlinedText(
      '<text x="1">a &amp; b</text><text x="1" fill="#111">طول</text>',
      new Typesetter(),
    );
    expect(svg).toMatch(/^<text x="1">a &amp; b<\/text><path [^>]*fill="#111" d="M[^"]{200,}"\/>$/);
  });

  test('a character that the bundled font lacks comes from an installed one, past a damaged file', async () => {
    const name = '\u{1d400}';
    const views = [table(['Response', 'Predictor'], [[name, 'x']])];
    vi.stubEnv('SUBSPACE_FONTS', '');
    expect((await writePdf('Study', [section(views)])).warning).toContain(name);
    writeFileSync(folder.file('A-Sans.ttf'), 'not a font');
    writeFileSync(
      folder.file('Math.ttf'),
      readFileSync(`${ROOT}/node_modules/dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf`),
    );
    vi.stubEnv('SUBSPACE_FONTS', folder.path);
    const { bytes, warning } = await writePdf('Study', [section(views)]);
    expect(warning).toBeUndefined();
    expect(pdfText(bytes)).toContain(name);
  });

  test('the terminal’s columns allow for wide characters', () => {
    const text = sectionText(
      section([
        table(
          ['A', 'B', 'C'],
          [
            ['体重', 'x', 1],
            ['mass', 'x', 1],
          ],
        ),
      ]),
    );
    expect(text).toContain('  体重  x  1.000\n  mass  x  1.000');
  });
});

describe('a figure', () => {
  const style = { width: 85, height: 60, fontSize: 8, greyscale: false };
  const grey = (chart) => figureSvg({ chart, style: { ...style, greyscale: true } });

  test('has the size and the font size that were asked for', async () => {
    const svg = figureSvg({ chart: plot('Title'), style });
    const pixels = Number(/width="85mm" height="60mm" viewBox="0 0 ([\d.]+)/.exec(svg)[1]);
    const sizes = new Set(Array.from(svg.matchAll(/font-size:([\d.]+)px/g), ([, size]) => Number(size)));
    expect([...sizes].map((size) => ((size / pixels) * 85 * 72) / 25.4)).toEqual([expect.closeTo(8, 6)]);
    const { bytes } = await writeFigure(JSON.stringify({ chart: plot('Title'), style, format: 'pdf' }));
    expect(Buffer.from(bytes).toString('latin1')).toMatch(/MediaBox \[0 0 240\.94\d* 170\.07\d*\]/);
    expect(pdfPages(bytes)).toEqual([expect.stringMatching(/Title.*Across/s)]);
  });

  test.each(['points', 'line', 'line-points', 'bars'])('of %s in greyscale has no colour', (mark) => {
    const colors = grey(plot('Title', mark, 5)).match(/(?<=(fill|stroke)=")(#\w+|rgba?\([^)]*\))/g);
    expect(colors.length).toBeGreaterThan(10);
    expect(colors.filter((color) => !/^(#(\w\w?)\2\2|rgba?\((\d+),\3,\3(,[\d.]+)?\))$/.test(color))).toEqual(
      [],
    );
  });

  test('in greyscale tells lines apart by their dashes, and bars by their shades', () => {
    expect(new Set(grey(plot('Title', 'line', 6)).match(/stroke-dasharray="[^"]+"/g)).size).toBe(5);
    expect(
      new Set(grey(plot('Title', 'bars', 4)).match(/fill="rgb\([^"]+"(?= stroke="#000000")/g)).size,
    ).toBe(4);
  });

  test('wraps long names, and leaves out a label that would overprint another', () => {
    const categories = ['fertiliser:manure × water:irrigated', 'b', 'c', 'd'];
    const tags = Array.from({ length: 9 }, (_, k) => ({ x: 1, y: 1, text: `Name${k}` }));
    const svg = figureSvg({ chart: { ...plot('Title'), x: { label: 'Term', categories }, tags }, style });
    expect(svg).toContain('water:irrigated');
    // A point has room for a name on each of its four sides at most.
    expect(svg.match(/Name\d/g).join()).toMatch(/^Name0,Name1(,Name2)?(,Name3)?$/);
  });

  test('that cannot be made is refused with the remedy', async () => {
    expect(figureProblem({ ...style, width: 20 })).toBe(
      'With a font of 8 pt, give a width from 46 to 500 mm.',
    );
    expect(figureProblem({ ...style, fontSize: NaN })).toContain('font size');
    expect(figureProblem({ ...style, width: 500, height: 500 }, 1200)).toContain('Lower the resolution');
    await expect(writeFigure('{')).rejects.toThrow('It needs a chart');
  });

  test('as PNG states its resolution', async () => {
    const png = new Blob([encodePng({ width: 1, height: 1, data: new Uint8Array(4) })]);
    const read = decodePng(await withResolution(png, 600).arrayBuffer(), { checkCrc: true });
    expect(read.resolution).toEqual({ x: 23622, y: 23622, unit: 1 });
  });

  test.each([false, true])('as TIFF reads back exactly (greyscale: %s)', async (greyscale) => {
    const [width, height] = [201, 150];
    // Noise fills the table of codes several times, and the white rows make long strings.
    let seed = 1;
    const rgba = range(4 * width * height).map((i) =>
      i > 4 * width * 100 ? 255 : (seed = (seed * 48271) % 2147483647) % 256,
    );
    const rows = async (from, count) => rgba.slice(4 * width * from, 4 * width * (from + count));
    const [read] = decodeTiff(await (await tiffOf({ width, height, rows }, 300, greyscale)).arrayBuffer());
    expect([read.width, read.height, read.xResolution, read.resolutionUnit]).toEqual([width, height, 300, 2]);
    expect(
      Buffer.from(read.data).equals(Buffer.from(rgba.filter((_, i) => i % 4 < (greyscale ? 1 : 3)))),
    ).toBe(true);
  });
});
