import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron as electron, expect, test } from '@playwright/test';
import { pdfText } from '../support/pdf.js';
import { example, makeFolder, ROOT } from '../support/program.js';
import { button, contents, results } from './application.js';

// Electron's package writes this file once it has fetched its binary.
test.skip(
  !existsSync(join(ROOT, 'node_modules/electron/path.txt')),
  'Electron has no binary here; "npx install-electron" fetches it',
);
test.skip(
  process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY,
  'Electron needs a display',
);

test('in Electron, an example is fitted, data imported, a PDF exported and the project saved', async () => {
  const folder = makeFolder();
  const application = await electron.launch({
    args: [ROOT, `--user-data-dir=${folder.file('profile')}`],
    env: { ...process.env, SUBSPACE_HOME: folder.file('home') },
  });
  try {
    const paths = {
      data: example('gasoline.csv'),
      project: folder.file('study é.subspace'),
      pdf: folder.file('report.pdf'),
    };
    const page = await application.firstWindow();
    // Playwright cannot press the buttons of native dialogs.
    await application.evaluate(({ dialog, session }, { data, project, pdf }) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [data] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: project });
      session.defaultSession.on('will-download', (_event, item) => item.setSavePath(pdf));
    }, paths);

    expect(await page.evaluate(() => [typeof process, typeof require, location.protocol])).toEqual([
      'undefined',
      'undefined',
      'app:',
    ]);
    await page.getByText('Crab shape by sex').click();
    await expect(results(page)).toContainText('BIC chose dimension 1');
    await button(page, 'Export PDF').click();
    await expect(() => expect(pdfText(readFileSync(paths.pdf))).toContain('BIC chose dimension 1')).toPass();
    await button(page, 'Add a dataset').click();
    await button(page, 'Import').click();
    await expect(contents(page)).toContainText('gasoline.csv');
    await button(page, 'Save as…').click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('study é');
  } finally {
    await application.close();
    folder.remove();
  }
});
