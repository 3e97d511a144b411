import { examples } from '../../src-main/project/examples.ts';
import { example } from '../support/program.js';
import {
  button,
  chooseFile,
  contents,
  expect,
  expectAccessible,
  openExample,
  results,
  test,
} from './application.js';

for (const { title } of examples()) {
  test(`the example "${title}" opens in one click @slow`, async ({ page }) => {
    await page.getByText(title, { exact: true }).click();
    await expect(results(page).locator('canvas').first()).toBeVisible({ timeout: 90_000 });
    await expect(results(page)).not.toContainText(/NaN|undefined|Infinity/);
  });
}

test('a plot has a tooltip, and an option its help', async ({ page }) => {
  await page.getByText('Octane from spectra').click();
  const plot = page.getByRole('img', {
    name: 'Choice of components: Cross-validated error against Components',
  });
  await plot.locator('canvas').hover();
  await expect(plot).toContainText(/Components: \d+\s*Cross-validated error: 0\.\d+/);
  await button(page, 'Help on Scale the predictors').hover();
  await expect(page.getByRole('tooltip')).toContainText('standard deviation');
});

test('the main screens are accessible', async ({ page }) => {
  await expect(page.getByText('None yet')).toBeVisible();
  await expectAccessible(page);
  await openExample(page, 'Crab shape by sex');
  await expectAccessible(page);
  await button(page, 'Choose Responses').click();
  await page.getByRole('listbox').getByRole('option').first().waitFor();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await button(contents(page), /^crabs\.csv/).click();
  await (await chooseFile(page, 'Add a dataset', example('gasoline.csv'))).getByRole('table').waitFor();
  await expectAccessible(page);
});

for (const title of ['A faint spot in simulated scans', 'Fair prediction of simulated salaries']) {
  test(`the pickers and sliders of "${title}" are accessible @slow`, async ({ page }) => {
    await openExample(page, title, { timeout: 90_000 });
    await expectAccessible(page);
  });
}
