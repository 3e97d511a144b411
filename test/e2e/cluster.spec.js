import { readdirSync } from 'node:fs';
import { test } from '@playwright/test';
import { makeFolder, startHost } from '../support/program.js';
import { slurmStandIn } from '../support/slurm-stand-in.js';
import { button, contents, expect, expectAccessible, openExample, results } from './application.js';

test.skip(process.platform === 'win32', 'The stand-ins are shell scripts.');

test('an analysis goes to a cluster, is tried again, and is picked up after a restart', async ({ page }) => {
  const folder = makeFolder();
  const slurm = slurmStandIn(folder.file('slurm'));
  let host = await startHost(folder, undefined, slurm.env);
  try {
    await page.goto(host.address);
    await openExample(page, 'Crab shape by sex');
    await page.getByLabel('Bootstrap resamples', { exact: true }).fill('20');
    await button(page, 'Run on a cluster…').click();
    const dialog = page.getByRole('dialog', { name: 'Run on a cluster' });
    await expect(dialog).toContainText('no stage of it is long enough');
    await button(dialog, 'Add a cluster…').click();
    const settings = page.getByRole('dialog', { name: 'Add a cluster' });
    await settings.getByLabel('Name', { exact: true }).fill('Campus');
    await settings.getByLabel('Login node').fill('ada@login');
    await settings.getByLabel('Jobs in an array').fill('2');
    await settings.getByLabel('Options for sbatch').fill('--array=1-9');
    await button(settings, 'Save').click();
    await expect(settings).toContainText('--array cannot be used');
    await expectAccessible(page);
    await settings.getByLabel('Options for sbatch').fill('--time=600');
    await button(settings, 'Save').click();
    await expect(dialog).toContainText('will be copied to Campus');
    await button(dialog, 'Copy the data and run').click();
    await expect(dialog).toBeHidden();

    slurm.mark(slurm.step(), 'PENDING', 'PartitionTimeLimit');
    await expect(page.getByRole('alert')).toContainText('more time than is allowed');
    await button(page, 'Settings…').click();
    await page.getByLabel('Options for sbatch').fill('--time=10');
    await button(page, 'Save').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    await button(page, 'Try again').click();
    await expect(page.getByRole('alert')).toBeHidden();
    expect(slurm.optionsOf(slurm.step())).toContain('--time=10');
    slurm.run(slurm.step());
    slurm.run(slurm.parts()[0]);
    await expect(contents(page)).toContainText(/1\squeued, 0\srunning, 1\sfinished/);

    await host.stop();
    slurm.runAll();
    host = await startHost(folder, undefined, slurm.env);
    await page.goto(host.address);
    const kept = page.getByRole('region', { name: 'Work that has no place yet' });
    await kept.getByText('Crab shape by sex', { exact: true }).click();
    await expect(results(page)).toContainText('Bootstrap SE');
    await expect.poll(() => readdirSync(slurm.home)).toEqual([]);
  } finally {
    await host.stop();
    folder.remove();
  }
});
