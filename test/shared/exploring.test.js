import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { spectraPlot } from '../../native-workers/data/spectra-plot.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { rowPoints } from '../../native-workers/views/row-plots.ts';
import { scorePairs, withVariance } from '../../native-workers/views/score-plots.ts';
import { numbersInNames } from '../../src-shared/charts/numeric-axis.ts';
import { plotToSvg } from '../../src-shared/charts/svg.ts';
import { placeNames } from '../../src-shared/charts/tags.ts';
import { thinnedMap, thinnedPlot } from '../../src-shared/charts/thin.ts';
import { viewToCsv } from '../../src-shared/csv.ts';
import { inWindowWords, runFacts } from '../../src-shared/describe.ts';
import { foldedViews } from '../../src-shared/leading-views.ts';
import { decodeColumn, encodeColumn, withLongLists, withoutLongLists } from '../../src-shared/long-lists.ts';
import { shownChart } from '../../src-shared/shown-views.ts';
import { viewRows } from '../../src-shared/view-rows.ts';

const count = (n, from = 0) => Array.from({ length: n }, (_, i) => i + from);
const normals = (n, seed) => Random.fromSeed(seed).normalMatrix(n, 1).data;
const plotOf = (body) => ({
  kind: 'plot',
  id: 'p',
  title: 'P',
  x: { label: 'x' },
  y: { label: 'y' },
  ...body,
});
const scatter = (x, y) => plotOf({ series: [rowPoints('Rows', x, y, count(x.length, 1))] });
const scoresOf = (...columns) =>
  plotOf(
    scorePairs(
      columns.map((values, k) => ({ label: `C${k + 1}`, values })),
      count(columns[0].length, 1),
    ),
  );
const beside = (column) => new Map([[column.name, { ...column, values: Float64Array.from(column.values) }]]);
const textsIn = (chart) =>
  [...plotToSvg(chart, 600, 300).matchAll(/>([^<>]+)<\/text>/g)].map(([, text]) => text);

describe('a score plot', () => {
  test('shows the chosen pair, or the first two where the result has no such pair', () => {
    const columns = [1, 2, 3].map((seed) => normals(20, seed));
    const { x, y, series } = shownChart(scoresOf(...columns), { components: [2, 0] });
    expect([x.label, y.label, series[0].x, series[0].y]).toEqual([
      'C3',
      'C1',
      [...columns[2]],
      [...columns[0]],
    ]);
    expect(shownChart(scoresOf(...columns), { components: [3, 0] }).x.label).toBe('C1');
  });

  test("has Hotelling's ellipse, which follows correlated scores", () => {
    // Means 0, variances 2/11 and 4/11, covariance 2/11. F(0.95; 2, 10) = 4.102821.
    const u = [1, -1, ...Array(10).fill(0)];
    const v = [1, -1, 1, -1, ...Array(8).fill(0)];
    const { x, y } = shownChart(scoresOf(u, v), {}).series.find(({ mark }) => mark === 'ellipse');
    x.forEach((a, i) => expect(5.5 * (a ** 2 + (y[i] - a) ** 2)).toBeCloseTo(2.2 * 4.102821, 5));
    expect(shownChart(scoresOf(u, v), { ellipse: false }).series).toHaveLength(1);
    expect(shownChart(scoresOf(u, u), {}).series).toHaveLength(1);
  });

  test('states the share of variance that each score explains', () => {
    const [a, b] = [
      [2, -2, 2, -2],
      [1, 1, -1, -1],
    ];
    const matrix = { rows: 4, cols: 2, data: Float64Array.from(a.flatMap((value, i) => [value + 7, b[i]])) };
    const { components } = withVariance(
      scoresOf(
        a.map((value) => 3 * value + 1),
        b,
      ),
      { matrix, rowNumbers: [1, 2, 3, 4] },
    );
    expect(components.map((label) => parseFloat(label.slice(4)))).toEqual([80, 20]);
  });
});

describe('colouring', () => {
  test('gives each level a colour, a shape and a place in the legend', () => {
    const columns = beside({ name: '__proto__', levels: ['a', 'constructor'], values: [1, 0, NaN, 1] });
    const shown = shownChart(scatter([1, 2, 3, 4], [5, 6, 7, 8]), { colorBy: '__proto__' }, columns);
    expect(shown.series.map(({ name, rows, y }) => [name, rows, y])).toEqual([
      ['a', [2], [6]],
      ['constructor', [1, 4], [5, 8]],
      ['Missing', [3], [7]],
    ]);
    for (const key of ['shape', 'color']) expect(new Set(shown.series.map((one) => one[key])).size).toBe(3);
    expect(textsIn(shown).map((text) => text.replaceAll('\u200b', ''))).toEqual(
      expect.arrayContaining(['__proto__:', 'constructor']),
    );
  });

  test('by a number loses no row, and every row lies in the band that the legend names', () => {
    const value = fc.oneof(
      fc.constant(0),
      fc.integer({ min: -1e6, max: 1e6 }).map((k) => k / 977),
    );
    const inBands = fc.property(fc.array(value, { minLength: 12, maxLength: 60 }), (values) => {
      fc.pre(new Set(values).size > 6);
      const { series } = shownChart(scatter(values, values), { colorBy: 'v' }, beside({ name: 'v', values }));
      expect(series.flatMap(({ rows }) => rows).sort((a, b) => a - b)).toEqual(count(values.length, 1));
      for (const { name, x } of series) {
        const limits = name
          .replaceAll('−', '-')
          .match(/-?[\d.]+/g)
          .map(Number);
        const [low, high = Infinity] = name.startsWith('under') ? [-Infinity, ...limits] : limits;
        expect(x.filter((at) => at < low || at >= high)).toEqual([]);
      }
    });
    fc.assert(inBands, { seed: 1 });
  });

  test('by a column that is gone says so', () => {
    expect(shownChart(scatter([1], [1]), { colorBy: 'batch' }).note).toBe(
      'The data have no column "batch" to colour by.',
    );
  });
});

test('a point off the trend is labelled, although it is extreme on neither axis', () => {
  const x = count(40);
  const y = x.map((at) => (at === 20 ? 30 : at + Math.sin(at)));
  expect(shownChart(scatter(x, y), {}).tags).toEqual([{ x: 20, y: 30, text: 'Row 21' }]);
  const names = beside({ name: 'id', levels: x.map((at) => `S${at}`), values: x });
  expect(textsIn(shownChart(scatter(x, y), { labelBy: 'id' }, names))).toContain('S20');
  expect(shownChart(scatter(x, y), { labelled: 'all' }).tags).toHaveLength(40);
});

describe('labels', () => {
  const quantiles = (y) => ({ ...scatter(count(y.length), y.toSorted()), id: 'quantiles' });

  test.each([
    ['a scatter', (seed) => scatter(normals(60, seed), normals(60, seed + 1000))],
    ['a quantile plot', (seed) => quantiles(normals(60, seed))],
  ])('appear in about one in twenty of %s of normal points', (_, plotFor) => {
    const labelled = count(600).filter((seed) => shownChart(plotFor(seed), {}).tags.length > 0).length;
    expect(labelled / 600).toBeGreaterThan(0.025);
    expect(labelled / 600).toBeLessThan(0.08);
  });

  test('go to a point far from a fitted curve, and not to those that follow it far out', () => {
    const x = count(101, -50);
    const noise = normals(101, 4);
    const plot = scatter(
      x,
      x.map((at, i) => at ** 2 + noise[i] + (at === 3 ? 40 : 0)),
    );
    plot.series.push({ name: 'Fit', mark: 'line', x, y: x.map((at) => at ** 2) });
    expect(shownChart(plot, {}).tags.map((tag) => tag.x)).toEqual([3]);
  });

  test('keep clear of other points, and inside the plot', () => {
    const area = { x: 0, y: 0, width: 200, height: 100 };
    const place = (at, points) => placeNames([{ at, width: 30, height: 10 }], area, points, [])[0];
    expect(place([100, 50], []).x).toBeGreaterThan(100);
    expect(place([100, 50], [[120, 50]]).x + 30).toBeLessThan(100);
    expect(place([195, 50], []).x + 30).toBeLessThan(195);
    expect(place([300, 50], [])).toBeUndefined();
  });
});

test('a map names its scale, prints its cells alike, and says where its colours end', () => {
  const axis = { label: 'Axis', categories: ['a', 'b'] };
  const values = [
    [1 - 1e-15, -7e-5],
    [0.364, 2.5],
  ];
  const map = {
    kind: 'heatmap',
    x: axis,
    y: axis,
    values,
    valueLabel: 'Size',
    scale: 'diverging',
    bounds: [-1, 1],
  };
  expect(textsIn(map)).toEqual(expect.arrayContaining(['Size', '1.00', '0.00', '0.36', '2.50', '≥ 1', '−1']));
});

test('in a map whose blanks mean zero, no other cell reads as zero', () => {
  const axis = { label: 'Axis', categories: ['a', 'b'] };
  const values = [
    [1.6, null],
    [0.001, 0.5],
  ];
  expect(
    textsIn({ kind: 'heatmap', x: axis, y: axis, values, valueLabel: 'Size', scale: 'diverging' }).filter(
      (text) => Number(text) === 0,
    ),
  ).toEqual([]);
});

describe('thinning', () => {
  test('keeps every extreme and lone point of a scatter, and the CSV keeps all', () => {
    const n = 30_000;
    const [x, y] = [normals(n, 1), normals(n, 2)];
    [x[777], y[777], x[778], y[778]] = [3.9, -3.9, 0, 9];
    const plot = scatter(x, y);
    const [drawn] = thinnedPlot(plot, 300, 200).series;
    expect(drawn.x.length).toBeLessThan(n / 4);
    expect(drawn.rows).toEqual(expect.arrayContaining([778, 779]));
    expect([Math.min(...drawn.x), Math.max(...drawn.x)]).toEqual([Math.min(...x), Math.max(...x)]);
    expect(viewToCsv(plot).trim().split('\n')).toHaveLength(n + 1);
  });

  test('keeps the spikes of a curve and of its limits', () => {
    const x = count(20_000);
    const y = x.map((at) => ({ 1234: 5, 1236: -4 })[at] ?? 0);
    const series = { name: 'b', mark: 'line', x, y, lower: y, upper: y.with(9001, 8) };
    const [drawn] = thinnedPlot(plotOf({ series: [series] }), 300, 200).series;
    expect(drawn.x.length).toBeLessThan(1000);
    expect(drawn.x).toEqual(expect.arrayContaining([0, 1234, 1236, 9001, 19_999]));
  });

  test('keeps the strongest cell of a large map, and a zoom keeps the right cells', () => {
    const axis = { label: '', categories: count(200).map(String) };
    const values = count(200).map((i) => count(200).map((j) => (i === 51 && j === 77 ? -3 : 0.1)));
    const map = { x: axis, y: axis, values, marked: { row: 51, column: 77 } };
    for (const shown of [
      thinnedMap(map, [-3, 3]),
      thinnedMap({ ...map, zoom: { x: [70, 80], y: [50, 52] } }, [-3, 3]),
    ]) {
      expect(shown.values.flat().length).toBeLessThan(17_000);
      expect(shown.values[shown.marked.row][shown.marked.column]).toBe(-3);
    }
  });
});

describe('wavelengths', () => {
  const names = count(401).map((k) => `nm${900 + 2 * k}`);

  test('get round ticks', () => {
    const series = [{ name: 'b', mark: 'line', x: count(401), y: count(401).map(Math.sin) }];
    const ticks = textsIn(plotOf({ x: { label: 'x', categories: names }, series })).filter(
      (text) => Number(text) > 2,
    );
    expect(ticks).toEqual(count(9).map((k) => String(900 + 100 * k)));
  });

  test('are not read into names that only happen to hold numbers', () => {
    expect(numbersInNames(['4000,5', '3999,5', '3998,5'])).toEqual([4000.5, 3999.5, 3998.5]);
    expect(numbersInNames(['a1', 'b2', 'c3'])).toBeUndefined();
    expect(numbersInNames(['g3', 'g170', 'g171', 'g900', 'g905'])).toBeUndefined();
  });

  test('have a named curve for every row, in the CSV too', () => {
    const infos = [
      { name: 'id', kind: 'identifier', levels: count(60).map((i) => `S${i}`) },
      ...names.map((name) => ({ name })),
    ];
    const read = (j) => Float64Array.from(count(60), (i) => i + 1000 * j);
    const lines = viewToCsv(spectraPlot({ summary: { rows: 60 }, infos: () => infos, read }, count(401, 1)))
      .trim()
      .split('\n');
    expect(lines).toHaveLength(1 + 60 * 401);
    expect(lines.at(-1)).toBe('Rows,S59,1700,401059');
  });
});

test('of too many spectra, the selected and the extreme ones are lines, and a band holds every value', () => {
  const [rows, width] = [5000, 150];
  const infos = count(width).map((j) => ({ name: `nm${j}` }));
  // Column 70 has a dip in one row, beside a column whose values range further.
  const valueAt = (i, j) =>
    j === 70 && i === 4321 ? -9 : Math.sin(i + j) + (j === 69 || j === 71 ? 20 * (i % 2) : 0);
  const read = (j) => Float64Array.from(count(rows), (i) => valueAt(i, j));
  const dataset = { summary: { rows }, infos: () => infos, read };
  const [lines, band] = spectraPlot(dataset, count(width)).series;
  const undrawn = count(rows, 1).find((row) => !lines.rows.includes(row));
  expect(spectraPlot(dataset, count(width), [undrawn]).series[0].rows).toEqual(
    [...lines.rows, undrawn].sort((a, b) => a - b),
  );
  expect(lines.rows).toContain(4322);
  expect([band.x, band.lower[70], band.upper[3]]).toEqual([count(width), -9, Math.max(...read(3))]);
});

test('long lists come back exactly, and a repeated column is stored once', () => {
  const values = [...normals(40_000, 3)].with(5, null);
  const whole = {
    a: values,
    views: [{ rows: values.map((value, i) => [i, value, `é${i}`]) }],
    short: [1, 2],
  };
  const kept = new Map();
  const { outline, lists } = withoutLongLists(whole, (column) => {
    const key = String(column.slice(0, 9));
    kept.set(key, encodeColumn(column));
    return key;
  });
  expect([outline, kept.size]).toEqual([{ a: [], views: [{ rows: [] }], short: [1, 2] }, 3]);
  expect(JSON.stringify(withLongLists(outline, lists, (key) => decodeColumn(kept.get(key))))).toBe(
    JSON.stringify(whole),
  );
});

test('a dashboard folds its checks, and never what the user asked for', () => {
  const ids = ['a', 'residuals', 'b', 'c', 'd', 'e', 'test-predicted'];
  const { leading, folded } = foldedViews(ids.map((id) => plotOf({ id })));
  expect([leading, folded].map((views) => views.map(({ id }) => id))).toEqual([
    ['a', 'b', 'c', 'd', 'test-predicted'],
    ['residuals', 'e'],
  ]);
});

test('no plot stands beside an empty half of its row', () => {
  const views = [...'abcTdWe'].map((id) =>
    id === 'T' ? { kind: 'table', id } : plotOf({ id, wide: id === 'W' }),
  );
  expect(viewRows(views).map((row) => row.map(({ id }) => id).join(''))).toEqual(['ab', 'cd', 'T', 'W', 'e']);
});

test('a message calls methods by their titles, and leaves ordinary words and quoted names alone', () => {
  const titles = { save: 'SAVE', mave: 'MAVE', date: 'DATE', 'fair-ridge': 'Fair ridge' };
  const worded = (text) =>
    inWindowWords(text, 'mave', (id) => (Object.hasOwn(titles, id) ? { title: titles[id] } : undefined));
  expect(worded('It sees no trend: try save or mave. Use fair-ridge, or not.')).toBe(
    'It sees no trend: try “SAVE” or “MAVE”. Use “Fair ridge”, or not.',
  );
  const plain = 'Close it or save it. The column "fair-ridge" is out of date, with mave.csv.';
  expect(worded(plain)).toBe(plain);
});

test('a criterion is not listed beside a dimension that was given', () => {
  const options = [
    { key: 'u', label: 'Dimension', default: 'auto', control: { kind: 'number' } },
    {
      key: 'select',
      label: 'Choose it by',
      control: { kind: 'choice', choices: [] },
      shownWhen: { u: ['auto'] },
    },
  ];
  const outcome = { result: { options: { u: 2, select: 'BIC' }, seconds: 1 }, versions: {}, finished: '' };
  expect([{}, { u: 2 }].map((given) => runFacts(outcome, () => ({ options }), given)[0][1])).toEqual([
    'Dimension: 2; Choose it by: BIC',
    'Dimension: 2',
  ]);
});

test('an option of a search that automatic did not come to is not listed', () => {
  const choices = ['stepwise', 'path'].map((value) => ({ value, label: value }));
  const options = [
    { key: 'search', label: 'Search', default: 'auto', control: { kind: 'choice', choices } },
    {
      key: 'adaptive',
      label: 'Adaptive',
      control: { kind: 'switch' },
      shownWhen: { search: ['auto', 'path'] },
    },
  ];
  const listedAfter = (search) => {
    const outcome = {
      result: { options: { search, adaptive: true }, seconds: 1 },
      versions: {},
      finished: '',
    };
    return runFacts(outcome, () => ({ options }), {})[0][1];
  };
  expect(['stepwise', 'path'].map(listedAfter)).toEqual(['Search: stepwise', 'Search: path; Adaptive: yes']);
});

test('the loadings of all modes open together', () => {
  const titles = ['A', 'B', 'C', 'Loadings: row', 'Loadings: band', 'D', 'E'];
  expect(foldedViews(titles.map((title) => plotOf({ id: title, title }))).folded.map(({ id }) => id)).toEqual(
    ['D', 'E'],
  );
});

test('the label of a guide on the y axis stands right of it, clear of its ticks', () => {
  const series = [{ name: 'BIC', mark: 'line', x: [0, 1, 2], y: [1, 2, 3] }];
  const svg = plotToSvg(plotOf({ series, guides: [{ axis: 'x', at: 0, label: 'u = 0' }] }), 400, 260);
  expect(svg).toMatch(/<text[^>]*text-anchor="start"[^>]*>u = 0</);
});
