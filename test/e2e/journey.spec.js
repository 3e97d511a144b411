import { copyFileSync, rmSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { pdfText } from '../support/pdf.js';
import { example } from '../support/program.js';
import {
  button,
  chooseFile,
  chooseFromMenu,
  contents,
  downloaded,
  expect,
  fillRole,
  newAnalysis,
  results,
  test,
  unfold,
} from './application.js';

const figure = (page, label) =>
  results(page).getByRole('term').getByText(label, { exact: true }).locator('+ dd');
const rearWidth = (page) =>
  page.getByRole('region', { name: 'Coefficient table' }).getByRole('row', { name: /rear_width/ });

async function expectCrabResult(page) {
  await expect(results(page)).toContainText('BIC chose dimension 1');
  await expect(figure(page, 'Log-likelihood')).toHaveText('−1347.26');
  await expect(rearWidth(page).getByRole('cell')).toContainText([
    'sex:male',
    '−1.815',
    '0.07615',
    '0.3472',
    '4.56',
  ]);
  await unfold(page);
  await expect(results(page).locator('canvas')).toHaveCount(7);
}

test('from a CSV to a fit, a report and a reopened project', async ({ page, app }) => {
  await test.step('import', async () => {
    copyFileSync(example('crabs.csv'), app.folder.file('crabs.csv'));
    const preview = await chooseFile(page, 'Open a data file…', app.folder.file('crabs.csv'));
    await expect(preview).toContainText('200 rows × 7 columns');
    await button(preview, 'Import').click();
    await expect(
      page.getByRole('region', { name: 'Rows of crabs.csv' }).getByRole('row').nth(1),
    ).toContainText(/blue\s*male\s*8\.1/);
    rmSync(app.folder.file('crabs.csv'));
  });

  await test.step('fit', async () => {
    await newAnalysis(page, 'Response envelope');
    await expect(button(page, 'Run')).toBeDisabled();
    await fillRole(page, 'Predictors', 'sex');
    await fillRole(page, 'Responses', 'frontal_lobe..body_depth');
    await button(page, 'Run').click();
    await expectCrabResult(page);
  });

  await test.step('cancel a long bootstrap', async () => {
    await page.getByLabel('Bootstrap resamples').fill('1000000');
    await button(page, 'Run').click();
    await expect(page.getByText('Bootstrapping', { exact: true })).toBeVisible();
    await expect(page.getByText(/about .* left/)).toBeVisible();
    await page.getByLabel('Notes').fill('Typed while it ran.');
    await button(page, 'Cancel').click();
    await expect(button(page, 'Run')).toBeEnabled();
    await expect(results(page).getByText('Out of date')).toBeVisible();
    await expectCrabResult(page);
    await page.getByLabel('Bootstrap resamples').fill('0');
    await expect(results(page).getByText('Out of date')).toBeHidden();
  });

  await test.step('export', async () => {
    const pdf = await downloaded(page, 'Export PDF');
    expect(pdf.name).toBe('Response envelope.pdf');
    expect(pdfText(pdf.bytes)).toMatch(/BIC chose dimension 1.*Typed while it ran.*−1\.815.*Seed ?1/s);
    const files = unzipSync((await downloaded(page, 'Export CSV')).bytes);
    expect(strFromU8(files['coefficients.csv'])).toMatch(/rear_width,sex:male,-1\.81\d{10}/);
    expect((await downloaded(page, 'Save or copy Choice of dimension', 'Save as CSV')).bytes).toEqual(
      Buffer.from(files['selection-plot.csv']),
    );
  });

  await test.step('save, lose the host, and reopen', async () => {
    await button(page, 'Save as…').click();
    await page.getByLabel('Name').fill('Crab study');
    await button(page, 'Save').click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Crab study');
    await app.kill();
    // A request that was under way says the same in a dialog.
    await expect(page.getByRole('alert').first()).toContainText('Subspace has stopped');

    await app.restart();
    await button(page, /^Crab study/).click();
    await expectCrabResult(page);
    await expect(page.getByLabel('Notes')).toHaveValue('Typed while it ran.');
    await expect(button(page, 'Choose Responses')).toContainText('carapace_width');
    await expect(contents(page)).toContainText('200 rows × 7 columns');
    await page.getByLabel('Dimension u', { exact: true }).fill('2');
    await button(page, 'Run').click();
    await expect(figure(page, 'Log-likelihood')).toHaveText('−1345.49');
  });

  await test.step('open it by name, and from the command line', async () => {
    await chooseFromMenu(page, 'Project menu', 'Close');
    await button(page, 'Open a project…').click();
    await button(page, 'Crab study.subspace').dblclick();
    await expect(figure(page, 'Dimension')).toHaveText('2 of 5');
    await app.kill();
    await app.restart('Crab study.subspace');
    await expect(figure(page, 'Dimension')).toHaveText('2 of 5');
  });
});

test('analyses are renamed, duplicated, changed and deleted', async ({ page }) => {
  await button(page, /Crab shape by sex/).click();
  await expectCrabResult(page);
  await chooseFromMenu(page, 'Actions for Crab shape by sex', 'Rename');
  await page.getByLabel('New name').fill('Shape');
  await page.keyboard.press('Enter');
  await chooseFromMenu(page, 'Actions for Shape', 'Duplicate');
  await expect(results(page).getByRole('heading', { level: 2 })).toHaveText('Shape copy');
  await expectCrabResult(page);

  await page.getByLabel('Dimension u', { exact: true }).fill('1.5');
  await expect(page.getByText('Enter a whole number of at least 0')).toBeVisible();
  await page.getByLabel('Dimension u', { exact: true }).fill('9');
  await button(page, 'Run').click();
  await expect(results(page).getByRole('alert')).toContainText('The nearest valid value is 5');

  await button(page, 'Change method').click();
  await page.getByRole('dialog').getByText('Least squares', { exact: true }).click();
  await page.getByText('Advanced options').click();
  await page.getByLabel('Test L β R = A').check();
  await page.getByLabel('R', { exact: true }).fill('0; 1; 0; 0; 0');
  await button(page, 'Run').click();
  await expect(page.getByRole('region', { name: 'Wald test' })).toContainText('< 0.001');

  await chooseFromMenu(page, 'Actions for Shape copy', 'Delete…');
  await button(page, 'Delete').click();
  await expect(contents(page)).not.toContainText('Shape copy');
  await page.reload();
  await expectCrabResult(page);
});
