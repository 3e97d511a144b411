import { writeFileSync } from 'node:fs';
import { npyBytes } from '../support/npy.js';
import { button, chooseFile, expect, newAnalysis, test } from './application.js';

test('the preview reports a stray cell, and follows a changed setting', async ({ page, app }) => {
  writeFileSync(app.folder.file('runs.csv'), 'dose;growth\n0,435;1\n<0,05;2\n1,5;3\n');
  const preview = await chooseFile(page, 'Open a data file…', app.folder.file('runs.csv'));
  await expect(preview.getByLabel('Decimal mark')).toHaveValue(',');
  await expect(preview).toContainText('row 2 has "<0,05"');
  await preview.getByLabel(/^Missing values/).fill('<0,05');
  await page.keyboard.press('Tab');
  await expect(preview.getByRole('cell')).toHaveText(['0.435', '1', 'missing', '2', '1.5', '3']);
});

test('a large array scrolls to its last cell, and its columns are picked by range', async ({ page, app }) => {
  const [rows, columns] = [600, 3000];
  writeFileSync(
    app.folder.file('wide.npy'),
    npyBytes(
      [rows, columns],
      Array.from({ length: rows * columns }, (_, i) => i),
      { type: '<i4' },
    ),
  );
  await button(await chooseFile(page, 'Open a data file…', app.folder.file('wide.npy')), 'Import').click();
  const grid = page.getByRole('region', { name: 'Rows of wide.npy' });
  await expect(grid.getByRole('cell').nth(1)).toHaveText('1');
  await grid.evaluate((element) => element.scrollTo(element.scrollWidth, element.scrollHeight));
  await expect(grid.getByRole('cell').last()).toHaveText(String(rows * columns - 1));
  await expect(grid.getByRole('cell').last()).toBeInViewport({ ratio: 0.99 });
  expect(await grid.getByRole('cell').count()).toBeLessThan(600);

  await newAnalysis(page, 'Partial least squares');
  await button(page, 'Choose Predictors').click();
  const option = (name) => page.getByRole('option', { name, exact: true });
  await option('V3').click();
  await page.keyboard.press('End');
  await option('V2999').click({ modifiers: ['Shift'] });
  await expect(page.getByRole('status')).toHaveText('2,997 selected');
  await button(page, 'Done').click();
  await button(page, 'Choose Responses').click();
  await expect(button(page, 'Select all 3')).toBeVisible();
});
