import { mkdirSync, writeFileSync } from 'node:fs';
import {
  button,
  chooseFile,
  chooseFromMenu,
  contents,
  downloaded,
  expect,
  expectAccessible,
  fillRole,
  importFile,
  newAnalysis,
  results,
  test,
} from './application.js';

function written(app, name, text) {
  writeFileSync(app.folder.file(name), text);
  return app.folder.file(name);
}

test('a table with its samples in columns is transposed, renamed and exported', async ({ page, app }) => {
  const dialog = await chooseFile(
    page,
    'Open a data file…',
    written(app, 'nir.csv', 'nm,a,b\n900,1,2\n902,3,5\n'),
  );
  await dialog.getByLabel('Observations are in columns').check();
  await expect(dialog.getByRole('cell')).toHaveText(['a', '1', '3', 'b', '2', '5']);
  await expectAccessible(page);
  await button(dialog, 'Import').click();
  await chooseFromMenu(page, 'Actions for nir.csv', 'Rename');
  await page.getByLabel('New name').fill('Wheat');
  await page.keyboard.press('Enter');
  const { name, bytes } = await downloaded(page, 'Actions for Wheat', 'Export as CSV');
  expect([name.toLowerCase(), String(bytes)]).toEqual(['wheat.csv', '"","900","902"\n"a",1,3\n"b",2,5\n']);
});

test('a folder that is dropped on the window is stacked', async ({ page, app }) => {
  mkdirSync(app.folder.file('wheat'));
  for (const k of [10, 2]) written(app, `wheat/run${k}.csv`, `900,${k}\n902,1.5\n904,3\n`);
  await button(page, 'Open a data file…').waitFor();
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [app.folder.file('wheat')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  }
  const dialog = page.getByRole('dialog', { name: 'Import wheat' });
  await expect(dialog.getByRole('cell')).toHaveText(['run2', '2', '1.5', '3', 'run10', '10', '1.5', '3']);
});

test('spectra are stacked, and joined to their reference values by a key', async ({ page, app }) => {
  const levels = [1, 4, 2, 8, 5, 7];
  const files = levels.map((level, k) => written(app, `s${k + 1}.csv`, `900,${level}\n902,${k}.5\n904,3\n`));
  const dialog = await chooseFile(page, 'Open a data file…', files);
  await expect(dialog).toContainText('6 rows × 4 columns');
  await button(dialog, 'Import').click();
  await expect(contents(page)).toContainText('s*.csv');
  await newAnalysis(page, 'Least squares');
  await fillRole(page, 'Predictors', '900');

  const rows = levels.map((level, k) => `s${k + 1},${3 * level + (k % 2)}`).reverse();
  await importFile(
    page,
    'Add a dataset',
    written(app, 'fat.csv', ['sample,fat', ...rows, 's9,1'].join('\n')),
  );
  await contents(page)
    .getByRole('button', { name: /^Least squares/ })
    .click();
  await button(page, 'Choose Responses').click();
  await page.getByRole('dialog').getByLabel('Dataset').selectOption({ label: 'fat.csv' });
  await page.getByRole('listbox').getByRole('option', { name: /fat/ }).click();
  await button(page, 'Done').click();
  await button(page, 'Match the rows by "row" and "sample"').click();
  await expect(page.getByLabel('Key of fat.csv')).toHaveValue('sample');
  await button(page, 'Run').click();
  await expect(results(page)).toContainText('1 row has no match by "sample"');

  await button(results(page), 'Predict…').click();
  const predicting = page.getByRole('dialog', { name: /^Predict/ });
  await predicting.getByLabel('New predictors').selectOption({ label: 's*.csv' });
  await predicting.getByLabel('True values').selectOption({ label: 'fat.csv' });
  await expect(predicting).toContainText('differ in their number of rows');
  await button(predicting, 'Match the rows by "row" and "sample"').click();
  await expect(predicting.getByRole('row', { name: /s4/ }).first()).toContainText('25');
});
