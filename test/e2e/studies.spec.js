// Whole analyses from a CSV to a report, by the interface alone, and what the form says before a fit.
import { readFileSync, writeFileSync } from 'node:fs';
import { example } from '../support/program.js';
import {
  button,
  chooseFile,
  contents,
  downloaded,
  expect,
  expectAccessible,
  fillRole,
  importFile,
  newAnalysis,
  results,
  test,
  unfold,
} from './application.js';

const form = (page) => page.getByRole('region', { name: 'Analysis form' });
const field = (page, label) => form(page).getByLabel(label, { exact: true });
const step = (page, number) => page.getByRole('group', { name: `Step ${number}` });

async function run(page) {
  await button(page, 'Run').click();
  await expect(results(page).getByRole('status').first()).toHaveText(/\. /, { timeout: 60_000 });
}

/** The text of the HTML report. */
async function report(page) {
  await button(page, /^Report/).click();
  await page.getByRole('dialog').getByLabel('Format').selectOption('One HTML page');
  const { bytes } = await downloaded(page, 'Save');
  return bytes.toString();
}

async function predictFile(page, path) {
  const dialog = await chooseFile(page, 'Import a file…', path);
  await dialog.getByRole('table').waitFor();
  await button(dialog, 'Import').click();
  await expect(dialog).toBeHidden();
}

test('a calibration: scatter correction, an outlier, a test set and new samples', async ({ page, app }) => {
  await importFile(page, 'Open a data file…', example('simulated-flour.csv'));
  await button(page, 'Prepare…').click();
  await page.getByLabel('Add a step').selectOption('Standard normal variate');
  await expect(step(page, 1).getByLabel('Columns')).toHaveValue('1100..2490');
  await button(page, 'Save').click();
  await expect(page.getByText('Made from simulated-flour.csv')).toBeVisible();

  await newAnalysis(page, 'Partial least squares');
  await fillRole(page, 'Predictors', '1100..2490');
  await fillRole(page, 'Responses', 'protein');
  await run(page);
  await expect(results(page)).toContainText('Raise “Most components”');
  await unfold(page);
  await button(results(page), 'Scores and distances').click();
  const distances = page.getByRole('region', { name: 'Scores and distances' });
  await button(distances, 'Score distance').click();
  await button(distances, 'Score distance').click();
  await expect(distances.getByRole('row').nth(1)).toContainText('F23');

  await form(page).getByText('named by sample').click();
  await field(page, 'Exclude').fill('F99');
  await page.keyboard.press('Enter');
  await expect(form(page)).toContainText('No row has “F99” in sample.');
  await field(page, 'Exclude').fill('F23, 7');
  await page.keyboard.press('Enter');
  await button(page, 'Put back Row 7').click();
  await field(page, 'Test set').selectOption('25% at random');
  await expect(results(page)).toContainText('Out of date');
  await run(page);
  await expect(results(page)).toContainText('On the 20 test rows the root mean squared error is 0.1965');
  await expect(results(page)).not.toContainText('maxU');

  await button(page, 'Predict…').click();
  const dialog = page.getByRole('dialog', { name: /^Predict with/ });
  await predictFile(page, example('simulated-flour-new.csv'));
  await expect(dialog.getByRole('row', { name: /N07/ })).toContainText('yes');
  await expect(dialog.getByRole('row', { name: /N12/ })).toContainText('no');
  await dialog.getByRole('combobox').selectOption('simulated-flour.csv');
  await expect(dialog).toContainText('The accuracy leaves out 59 rows that the fit has already seen.');
  await expect(dialog).toContainText('the rows that the analysis excluded');

  const [header, ...lines] = readFileSync(example('simulated-flour.csv'), 'utf8').trim().split('\n');
  const reversed = lines.slice(0, 3).map((line) => {
    const [sample, protein, ...spectrum] = line.split(',');
    return [sample, protein, ...spectrum.reverse()];
  });
  writeFileSync(app.folder.file('reversed.csv'), [header, ...reversed].join('\n'));
  await predictFile(page, app.folder.file('reversed.csv'));
  await expect(dialog).toContainText('Of 3 new rows, 3 lie outside the calibration');
  await button(dialog, 'Close').click();

  await button(contents(page), /^Partial least squares/).click();
  const text = await report(page);
  expect(text).toContain('1 row was excluded: F23 (row 23).');
  expect(text).toContain('Standard normal variate of 1100..2490');
  expect(text).toContain('0.1965');
});

test('a factorial design with an interaction', async ({ page }) => {
  await importFile(page, 'Open a data file…', example('simulated-plots.csv'));
  await newAnalysis(page, 'Least squares');
  await fillRole(page, 'Predictors', 'fertiliser', 'water');
  await fillRole(page, 'Responses', 'yield', 'height');
  await button(page, 'Add interactions or powers…').click();
  await expect(page.getByRole('option', { name: /^yield/ })).toBeDisabled();
  await button(page, 'Select all 2').click();
  await button(page, 'Add').click();
  await run(page);
  await expect(results(page).getByRole('row', { name: /^fertiliser × water/ })).toContainText('0.002');
  expect(await report(page)).toContain('The product fertiliser × water was added to the predictors.');

  // A comparison starts with the same terms and rows.
  await form(page).getByText('named by plot').click();
  await field(page, 'Test set').selectOption('Marked in a column');
  await expect(button(page, 'Run')).toBeDisabled();
  await field(page, 'Test set').selectOption('None');
  // The exclusion is neither entered nor echoed by the host yet.
  await field(page, 'Exclude').fill('P01');
  await button(page, 'Compare methods').click();
  await expect(form(page).getByRole('heading', { name: 'Comparison' })).toBeVisible();
  await expect(button(page, 'Remove fertiliser × water')).toBeVisible();
  await field(page, 'Rank by').selectOption('Squared error or wrong labels');
  await run(page);
  await expect(results(page)).toContainText('1 row was excluded: P01 (row 1).');
});

test('three classes with missing cells, by PLS-DA with a permutation test', async ({ page }) => {
  const path = example('simulated-metabolites.csv');
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  const incomplete = lines.filter((line) => line.split(',').includes('')).length;
  await importFile(page, 'Open a data file…', path);
  await newAnalysis(page, 'PLS discriminant analysis');
  await fillRole(page, 'Predictors', 'm1..m30');
  await fillRole(page, 'Class', 'status');
  await expect(form(page)).toContainText(`${incomplete} of the 60 rows have a missing cell`);
  await button(page, 'Impute the missing cells').click();
  await expect(form(page)).not.toContainText('have a missing cell');
  await form(page)
    .getByLabel(/^Permutations/)
    .fill('19');
  await run(page);
  await expect(results(page)).toContainText('None of 19 shuffles of the responses did as well (p = 0.050)');
  const text = await report(page);
  expect(text).toContain('misclassified in 8.3% of cases');
  expect(text).toContain('63 missing cells of the fitted rows were filled');
});

test('a formula is previewed, a new name keeps the old dataset, and roles move together', async ({
  page,
  app,
}) => {
  writeFileSync(app.folder.file('runs.csv'), 'dose,mass,growth\n0,1,0\n1,2,2\n4,2,5\n9,3,6\n16,5,9\n25,4,12');
  await importFile(page, 'Open a data file…', app.folder.file('runs.csv'));
  await button(page, 'Prepare…').click();
  await page.getByLabel('Add a step').selectOption('Computed column');
  await step(page, 1).getByLabel('Name').fill('rate');
  await step(page, 1).getByLabel('Formula').fill('dose / mas');
  await expect(step(page, 1)).toContainText('At character 8: there is no column "mas"');
  await step(page, 1).getByLabel('Formula').fill('dose / mass');
  await expect(step(page, 1)).toContainText('0, 0.5000, 2.000, 3.000, 3.200');
  await button(page, 'Save').click();
  await expect(page.getByText('Made from runs.csv')).toBeVisible();

  await button(page, 'Prepare…').click();
  await page.getByLabel('Add a step').selectOption('Natural logarithm');
  await button(step(page, 2), 'Choose from a list').click();
  await page.getByRole('option', { name: 'rate', exact: true }).click();
  await button(page, 'Done').click();
  await page.getByLabel('Add a step').selectOption('Imputation');
  await step(page, 3).getByLabel('Columns').fill('mass');
  await step(page, 3).getByLabel('By').selectOption('Nearest rows');
  await page.getByLabel('Save as').fill('logs');
  await expectAccessible(page);
  await button(page, 'Save').click();
  await expect(page.getByRole('note')).toContainText('"rate" is 0, which has no natural logarithm');
  await expect(contents(page)).toContainText('runs.csv (prepared)');

  await button(contents(page), /^runs\.csv \(prepared\)/).click();
  await newAnalysis(page, 'Least squares');
  await fillRole(page, 'Predictors', 'rate');
  await fillRole(page, 'Responses', 'growth');
  async function moveTo(dataset, together) {
    await button(page, 'Choose Predictors').click();
    await page.getByRole('dialog').getByLabel('Dataset', { exact: true }).selectOption(dataset);
    await page.getByLabel('Take the responses from this dataset too').setChecked(together);
    await button(page, 'Done').click();
  }
  await moveTo('logs', true);
  await expect(form(page).getByText('logs', { exact: true })).toHaveCount(2);
  await button(page, 'Run').click();
  await expect(results(page).getByRole('alert')).toContainText('In row 1');
  await form(page).getByText('label, exclusions').click();
  await field(page, 'Exclude').fill('1');
  await page.keyboard.press('Enter');
  await run(page);
  await expect(results(page)).toContainText('log(rate)');
  await moveTo('runs.csv (prepared)', false);
  await expect(form(page)).toContainText(
    'the predictors from runs.csv (prepared) and the responses from logs',
  );
  await expectAccessible(page);
});

test('a column marks the test set, and a fit to filtered rows predicts a file of the others', async ({
  page,
  app,
}) => {
  // The training rows lie about y = 2x, and each test row is 1 above that line.
  const train = [1, 2, 3, 4].flatMap((x) => [
    `train,g${x},${x},${2 * x + 0.5}`,
    `train,g${x},${x},${2 * x - 0.5}`,
  ]);
  const held = [5, 6, 7].map((x) => `test,g${x},${x},${2 * x + 1}`);
  writeFileSync(app.folder.file('all.csv'), ['set,batch,x,y', ...train, ...held].join('\n'));
  writeFileSync(app.folder.file('held.csv'), ['set,batch,x,y', ...held].join('\n'));
  await importFile(page, 'Open a data file…', app.folder.file('all.csv'));
  await button(page, 'Prepare…').click();
  await page.getByLabel('Add a step').selectOption('Keep rows');
  await step(page, 1).getByLabel('Column').selectOption('set');
  await step(page, 1).getByLabel('Value').fill('train');
  await button(page, 'Save').click();
  await expect(page.getByText('Made from all.csv')).toBeVisible();
  await newAnalysis(page, 'Least squares');
  await fillRole(page, 'Predictors', 'x');
  await fillRole(page, 'Responses', 'y');
  await run(page);

  await button(page, 'Predict…').click();
  const dialog = page.getByRole('dialog', { name: /^Predict with/ });
  const accuracy = /Root mean squared error\s*1\.000\s*on 3 rows/;
  await dialog.getByRole('combobox').selectOption('all.csv');
  await expect(dialog).toContainText('The accuracy leaves out 8 rows');
  await expect(dialog).toContainText(accuracy);
  await predictFile(page, app.folder.file('held.csv'));
  await expect(dialog).not.toContainText('The accuracy leaves out');
  await expect(dialog).toContainText(accuracy);
  await button(dialog, 'Close').click();

  await button(page, 'Choose Predictors').click();
  await page.getByRole('dialog').getByLabel('Dataset', { exact: true }).selectOption('all.csv');
  await button(page, 'Done').click();
  await form(page).getByText('label, exclusions').click();
  await field(page, 'Test set').selectOption('Marked in a column');
  await expect(field(page, 'Value of the test rows')).toHaveValue('test');
  await field(page, 'Groups').selectOption('batch');
  await run(page);
  await expect(results(page)).toContainText('On the 3 test rows the root mean squared error is 1.000');
  await expect(results(page)).toContainText('The fitted rows lie in 4 groups by "batch"');
});

test('gaps that a scatter correction spreads to every row are imputed before it', async ({ page, app }) => {
  const [header, ...lines] = readFileSync(example('simulated-flour.csv'), 'utf8').trim().split('\n');
  const gappy = lines.map((line, i) => line.split(',').with(2 + i, ''));
  writeFileSync(app.folder.file('gaps.csv'), [header, ...gappy].join('\n'));
  await importFile(page, 'Open a data file…', app.folder.file('gaps.csv'));
  await button(page, 'Prepare…').click();
  await page.getByLabel('Add a step').selectOption('Standard normal variate');
  await button(page, 'Save').click();
  await expect(page.getByText('Made from gaps.csv')).toBeVisible();
  await newAnalysis(page, 'Partial least squares');
  await fillRole(page, 'Predictors', '1100..2490');
  await fillRole(page, 'Responses', 'protein');
  await expect(form(page)).toContainText('80 of the 80 rows have a missing cell');
  await button(page, 'Impute the missing cells').click();
  await expect(form(page)).not.toContainText('have a missing cell');
  await run(page);
  await expect(results(page)).toContainText('80 missing cells of the fitted rows were filled');
});
