import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/program.js';
import {
  button,
  downloaded,
  expect,
  expectAccessible,
  fillRole,
  importFile,
  newAnalysis,
  openExample,
  results,
  test,
} from './application.js';

/** 40 spectra of three bands. Sample S07 is far from the others in the first band. */
function spectra() {
  const wavelengths = Array.from({ length: 31 }, (_, j) => 900 + 10 * j);
  const rows = Array.from({ length: 40 }, (_, i) => {
    const amounts = [i === 6 ? 9 : Math.sin(i), Math.cos(2.3 * i), 0.5 * Math.sin(5.1 * i)];
    const bands = wavelengths.map((_, j) =>
      amounts.reduce(
        (sum, amount, k) => sum + amount * Math.exp(-(((j - 5 - 10 * k) / 4) ** 2)),
        0.01 * Math.sin(i * j),
      ),
    );
    const octane = amounts[0] + amounts[1] + amounts[2] + 0.1 * Math.sin(7.7 * i);
    return [`S${String(i + 1).padStart(2, '0')}`, i % 2 ? 'north' : 'south', octane, ...bands];
  });
  return [['sample', 'site', 'octane', ...wavelengths], ...rows].join('\n');
}

const surfaceOf = (scope, title) => scope.getByRole('application', { name: `Explore ${title}`, exact: true });
const selection = (page) => page.getByRole('group', { name: 'Selection' });

/** How many separate holes the selection has cut into a plot's veil. */
const ringsIn = (surface) =>
  surface.locator('canvas.marks').evaluate((canvas) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext('2d').getImageData(0, 0, width, height);
    const alpha = (x, y) => data[4 * (y * width + x) + 3];
    let pixels = 0;
    for (let y = 0; y < height; y++) {
      const line = Array.from({ length: width }, (_, x) => alpha(x, y));
      const [first, last] = [line.findIndex(Boolean), line.findLastIndex(Boolean)];
      pixels += line.slice(first, Math.max(last, first)).filter((value) => value === 0).length;
    }
    return Math.round(pixels / 60);
  });

async function lasso(page, surface, corners) {
  await surface.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await surface.boundingBox();
  const [first, ...rest] = corners.map(([across, down]) => [x + across * width, y + down * height]);
  await page.mouse.move(...first);
  await page.mouse.down();
  for (const corner of rest) await page.mouse.move(...corner);
  await page.mouse.up();
}

test('rows are named, selected, linked, coloured, excluded and brought back', async ({ page, app }) => {
  writeFileSync(app.folder.file('oils.csv'), spectra());
  await importFile(page, 'Open a data file…', app.folder.file('oils.csv'));
  await newAnalysis(page, 'Partial least squares');
  await fillRole(page, 'Predictors', '900..1200');
  await fillRole(page, 'Responses', 'octane');
  await button(page, 'Run').click();
  const [scores, fitted] = ['Scores', 'Fitted against observed'].map((title) => surfaceOf(page, title));
  const card = page.getByRole('figure').filter({ has: scores });
  const rowsUsed = results(page).locator('dt:text-is("Rows") + dd');

  await test.step('the outlier is labelled, and the keyboard finds and selects it', async () => {
    await expect(scores.getByRole('img')).toHaveAccessibleName(
      /Component 2 \(.*%\) against Component 1 .* Labelled: S07\./,
    );
    await expect(fitted).toHaveAttribute('aria-busy', 'false');
    await fitted.press('End');
    await expect(fitted).toContainText('S07 (row 7)');
    await fitted.press('Space');
    await expect(selection(page)).toContainText('1 row selected: S07');
    await expect.poll(() => ringsIn(scores)).toBe(1);
    await expectAccessible(page);
  });

  await test.step('it shows in the grid and among the spectra', async () => {
    await button(page, 'Show in the data').click();
    await expect(page.getByRole('region', { name: 'Rows of oils.csv' }).locator('tbody tr')).toHaveText([
      /^\s*7\s*S07/,
    ]);
    await page.getByRole('tab', { name: 'Spectra' }).click();
    await expect(page.getByRole('img', { name: /^Spectra.*40 curves/ })).toBeVisible();
    await expect(page.locator('canvas.marks')).toBeVisible();
    await page.getByRole('tab', { name: 'Scatter plot' }).click();
    await expect.poll(() => ringsIn(surfaceOf(page, 'Scatter plot'))).toBe(1);
    await page.getByRole('combobox', { name: 'Up', exact: true }).selectOption('1000');
    await page.getByRole('navigation').getByText('Partial least squares').first().click();
  });

  await test.step("the dataset's plot is found as it was left", async () => {
    await page.getByRole('navigation').getByText('oils.csv').first().click();
    await page.getByRole('tab', { name: 'Scatter plot' }).click();
    await expect(page.getByRole('img', { name: /^Scatter plot: 1000 against octane/ })).toBeVisible();
    await page.getByRole('navigation').getByText('Partial least squares').first().click();
  });

  await test.step('a lasso selects, and the selection becomes a column to colour by', async () => {
    await expect(fitted).toHaveAttribute('aria-busy', 'false');
    await lasso(page, fitted, [
      [0.02, 0.02],
      [0.65, 0.02],
      [0.65, 0.98],
      [0.02, 0.98],
    ]);
    await expect(selection(page)).toContainText('39 rows selected');
    await button(page, 'Save as a column…').click();
    await button(page, 'Save').click();
    await button(page, 'Clear the selection').click();
    await button(card, 'Colour and label Scores').click();
    await card.getByLabel('Colour by').selectOption('Selected');
    await expect(scores.getByRole('img')).toHaveAccessibleName(/no: 1 point,.* yes: 39 points/);
  });

  await test.step('colours, components and zoom are kept, and reach the report', async () => {
    await card.getByLabel('Colour by').selectOption('site');
    await card.getByLabel('Up in Scores').selectOption({ index: 2 });
    await button(card, 'Enlarge Scores').click();
    await expect(surfaceOf(page.getByRole('dialog'), 'Scores')).toHaveAttribute('aria-busy', 'false');
    await button(page, 'Zoom in').click();
    await expectAccessible(page);
    await button(page, 'Close').click();
    await button(page, 'Report…').click();
    await page.getByLabel('Format').selectOption('One HTML page');
    const html = String((await downloaded(page, 'Save')).bytes);
    const picture = atob(/alt="Scores: [^>]*base64,([^"]*)"/.exec(html)[1]);
    for (const text of ['>site:<', '>north<', '>Component 3 (']) expect(picture).toContain(text);
    expect(html.includes('zoomed in')).toBe(true);
    await page.reload();
    await expect(scores.getByRole('img')).toHaveAccessibleName(/Component 3 .* Coloured by site/);
    await expect(card).toContainText('zoomed in');
    await expect(results(page)).not.toContainText('Out of date');
  });

  await test.step("a point's menu excludes its row, and undo brings back the form and the result", async () => {
    await expect(fitted).toHaveAttribute('aria-busy', 'false');
    await fitted.press('End');
    const { x, y, width, height } = await fitted.locator('circle').boundingBox();
    await page.mouse.click(x + width / 2, y + height / 2, { button: 'right' });
    await page.getByRole('menuitem', { name: 'Exclude this row' }).click();
    await expect(rowsUsed).toHaveText('39; 1 excluded');
    await button(page, /^Undo/).click();
    await expect(rowsUsed).toHaveText('40');
    await expect(results(page)).not.toContainText('Out of date');
  });

  await test.step('a click and a press exclude and refit', async () => {
    await expect(fitted).toHaveAttribute('aria-busy', 'false');
    await fitted.press('End');
    const { x, y, width, height } = await fitted.locator('circle').boundingBox();
    await page.mouse.click(x + width / 2, y + height / 2);
    await button(page, 'Exclude and refit').click();
    await expect(rowsUsed).toHaveText('39; 1 excluded');
    await expect(results(page)).toContainText('S07');
  });
});

test('a budget on the slider becomes the fitted one', async ({ page }) => {
  await openExample(page, 'Fair prediction of simulated salaries');
  await page.getByRole('slider').press('Home');
  await button(page, 'Use this budget').click();
  await expect(page.getByRole('slider')).toHaveAttribute('aria-valuetext', 'r = 0 (this fit)');
});

test('the views that version 0.1.0 stored still show', async ({ page, app }) => {
  copyFileSync(join(ROOT, 'test/fixtures/format-1.subspace'), app.folder.file('old.subspace'));
  await app.kill();
  await app.restart('old.subspace');
  await expect(results(page).getByRole('application').first()).toHaveAttribute('aria-busy', 'false');
  await expect(results(page)).not.toContainText(/damaged|NaN|undefined/);
});
