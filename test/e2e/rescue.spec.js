import { mkdirSync, rmSync } from 'node:fs';
import { button, expect, expectAccessible, openExample, results, test } from './application.js';

async function saveAs(page, opener, path) {
  await button(page, opener).click();
  await page.getByLabel('Name').fill(path);
  await expectAccessible(page);
  await button(page, 'Save').click();
}

test('when its folder vanishes, a project says so, keeps working and is saved elsewhere', async ({
  page,
  app,
}) => {
  test.skip(process.platform === 'win32', "Windows does not let an open file's folder be deleted");
  await page.getByText('Crab shape by sex').click();
  await expect(results(page)).toContainText('BIC chose dimension 1');
  mkdirSync(app.folder.file('stick'));
  await saveAs(page, 'Save as…', app.folder.file('stick/study'));
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('study');
  rmSync(app.folder.file('stick'), { recursive: true });

  await page.getByLabel('Dimension u', { exact: true }).fill('2');
  await button(page, 'Run').click();
  await expect(page.getByRole('alert')).toContainText(/moved, replaced or deleted\.\s+Nothing was lost/);
  await expect(results(page)).toContainText('At dimension 2');
  await expectAccessible(page);
  await saveAs(page, 'Save elsewhere…', app.folder.file('safe'));
  await expect(page.getByRole('alert')).toBeHidden();
});

test('untitled work is offered after a crash, and can be discarded', async ({ page, app }) => {
  await openExample(page, 'Crab shape by sex');
  await app.kill();
  await app.restart();
  const offered = page.getByRole('region', { name: 'Work that has no place yet' });
  await offered.waitFor();
  await expectAccessible(page);
  await button(offered, 'Discard Crab shape by sex').click();
  await button(page, 'Discard').click();
  await expect(offered).toBeHidden();
});
