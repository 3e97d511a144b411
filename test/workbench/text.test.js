// Names from a user's file stay text wherever they go.
import { expect, test } from 'vitest';
import { nextSorting, rowOrder } from '../../src-renderer/results/row-order.ts';
import { describeChart } from '../../src-shared/charts/alternative.ts';
import { plotToSvg } from '../../src-shared/charts/svg.ts';
import { viewToCsv } from '../../src-shared/csv.ts';
import { tableToHtml, tableToLatex, tableToMarkdown, tableToTabs } from '../../src-shared/table-text.ts';

const IMAGE = '<img src=x onerror=alert(1)>';
const table = {
  kind: 'table',
  columns: [{ label: '=1+1', format: 'text' }, { label: 'a_b%' }],
  rows: [
    [IMAGE, -1.5],
    ['[\\β|]\t2', null],
  ],
};

test('in a spreadsheet, where a negative number stays a number', () => {
  expect(viewToCsv(table).split('\n').slice(0, 2)).toEqual([`\uFEFF"'=1+1",a_b%`, `${IMAGE},-1.5`]);
  expect(tableToTabs(table)).toBe(`'=1+1\ta_b%\n${IMAGE}\t-1.500\n[\\β|] 2\t–`);
  expect(tableToHtml(table, true)).toMatch(/&#39;=1\+1.*>-1\.500</s);
});

test('in LaTeX', () => {
  expect(
    tableToLatex(table)
      .split('\n')
      .filter((line) => line.includes('&')),
  ).toEqual([
    String.raw`=1+1 & a\_b\% \\`,
    String.raw`\textless{}img src=x onerror=alert(1)\textgreater{} & $-$1.500 \\`,
    String.raw`{[}\textbackslash{}$\beta$\textbar{}] 2 & -- \\`,
  ]);
});

test('symbols reach LaTeX as commands that it knows', () => {
  const symbols = { ...table, rows: [['ψ₁ ≤ ‖Λ‖', 1]] };
  expect(tableToLatex(symbols)).toContain(String.raw`$\psi$$_1$ $\le$ $\|$$\Lambda$$\|$ & 1.000`);
});

test('in Markdown', () => {
  expect(tableToMarkdown(table).split('\n')).toEqual([
    String.raw`| =1+1 | a\_b% |`,
    '| :-- | --: |',
    String.raw`| \<img src=x onerror=alert(1)\> | −1.500 |`,
    String.raw`| \[\\β\|\] 2 | – |`,
  ]);
});

const plot = {
  kind: 'plot',
  title: 'Weights',
  x: { label: IMAGE, categories: ['<b>', 'two', 'three'] },
  y: { label: 'Weight' },
  series: [{ name: 'First', mark: 'bars', x: [0, 1, 2], y: [2, null, -1] }],
};

test('in HTML and SVG', () => {
  for (const markup of [tableToHtml(table), plotToSvg(plot, 600, 300)]) {
    expect(markup).toContain('img src=x');
    expect(markup).not.toMatch(/<img|<b>/);
  }
});

test('a chart is described by its extremes', () => {
  expect(describeChart(plot)).toContain('First: 3 points, lowest −1 at three, highest 2 at <b>.');
});

test('rows sort up, down and back, with empty cells last', () => {
  const rows = [
    ['x10', 2],
    ['x2', null],
    ['x1', -3],
  ];
  const up = nextSorting(undefined, 1);
  const down = nextSorting(up, 1);
  const sortings = [up, down, nextSorting(down, 1), nextSorting(down, 0)];
  expect(sortings.map((sorting) => rowOrder(rows, sorting).join(''))).toEqual(['201', '021', '012', '210']);
});
