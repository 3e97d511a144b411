import { Hono, type TypedResponse } from 'hono';
import * as z from 'zod';
import { ROW_NUMBERS } from '../../src-shared/dataset-store.ts';
import { columnCount, type ColumnInfo, EXPORT_FORMATS } from '../../src-shared/dataset.ts';
import { questionSchema } from '../../src-shared/exploration.ts';
import { bytesOf } from '../../src-shared/packed.ts';
import { preparationSchema } from '../../src-shared/preparation.ts';
import { settingsChangeSchema } from '../../src-shared/view-settings.ts';
import type { Host } from '../host.ts';
import type { ChosenFiles } from './chosen-files.ts';
import { importRequest } from './file-routes.ts';
import { binary } from './responses.ts';
import { projectParameter, valid } from './validate.ts';

/** Listing more than this would keep the host busy for some 30 ms. */
const MANY_COLUMNS = 20_000;

const index = z.coerce.number().int().min(0);
const cellRange = z.object({
  firstRow: index,
  rows: index.max(2000),
  firstColumn: index,
  columns: index.max(500),
});

const datasetName = z.string().trim().min(1).max(200);

/** `key` is the window's own name for the request, by which it can cancel it. */
const prepareRequest = z.object({
  key: z.string(),
  name: datasetName,
  preparation: preparationSchema,
});

export function datasetRoutes(host: Host, chosen: ChosenFiles) {
  const inProject = projectParameter(host);
  const target = valid('param', inProject.extend({ dataset: z.string() }));

  return new Hono()
    .basePath('/:project/datasets')
    .post('/', valid('param', inProject), valid('json', importRequest), async (c) => {
      const { project } = c.req.valid('param');
      const { ticket, settings } = c.req.valid('json');
      const source = { ...chosen.get(ticket, 'import'), settings };
      return c.json(await chosen.readings.run(ticket, (controls) => project.importFile(source, controls)));
    })
    .post('/:dataset/prepare', target, valid('json', prepareRequest), async (c) => {
      const { project, dataset } = c.req.valid('param');
      const { key, name, preparation } = c.req.valid('json');
      return c.json(
        await chosen.readings.run(key, (controls) =>
          project.prepareDataset(dataset, preparation, name, controls),
        ),
      );
    })
    .post('/:dataset/explore', target, valid('json', questionSchema), async (c) => {
      const { project, dataset } = c.req.valid('param');
      await project.requireIntact(dataset);
      const question = c.req.valid('json');
      return c.json(await host.jobs.run('explore', { store: project.file.path, dataset, question }));
    })
    .get('/:dataset/row-numbers', target, valid('query', cellRange), async (c) => {
      const { project, dataset } = c.req.valid('param');
      await project.requireIntact(dataset);
      return binary(bytesOf(project.file.rowNumbers(dataset, c.req.valid('query'))));
    })
    .get(
      '/:dataset/source-column',
      target,
      valid('query', z.object({ position: z.coerce.number().int().min(ROW_NUMBERS) })),
      async (c) => {
        const { project, dataset } = c.req.valid('param');
        await project.requireIntact(dataset);
        return binary(bytesOf(project.file.sourceColumn(dataset, c.req.valid('query').position)));
      },
    )
    .get('/:dataset/columns', target, async (c) => {
      const { project, dataset } = c.req.valid('param');
      await project.requireIntact(dataset);
      const long = columnCount(project.file.dataset(dataset)) > MANY_COLUMNS;
      const json = await project.access.read(long, 'columnsJson', dataset);
      return binary(json, 'application/json') as Response & TypedResponse<ColumnInfo[], 200, 'json'>;
    })
    .get('/:dataset/cells', target, valid('query', cellRange), async (c) => {
      const { project, dataset } = c.req.valid('param');
      await project.requireIntact(dataset);
      return binary(bytesOf(project.file.cells(dataset, c.req.valid('query'))));
    })
    .get(
      '/:dataset/export',
      target,
      valid('query', z.object({ format: z.enum(EXPORT_FORMATS) })),
      async (c) => {
        const { project, dataset } = c.req.valid('param');
        const { format } = c.req.valid('query');
        return binary(await project.access.read(true, 'exportDataset', dataset, format));
      },
    )
    .patch('/:dataset', target, valid('json', z.object({ name: datasetName })), (c) => {
      const { project, dataset } = c.req.valid('param');
      project.renameDataset(dataset, c.req.valid('json').name);
      return c.json({});
    })
    .patch('/:dataset/view-settings', target, valid('json', settingsChangeSchema), (c) => {
      const { project, dataset } = c.req.valid('param');
      const { view, change } = c.req.valid('json');
      project.change((file) => file.changeDatasetView(dataset, view, change));
      return c.json({});
    })
    .delete('/:dataset', target, async (c) => {
      const { project, dataset } = c.req.valid('param');
      await project.removeDataset(dataset);
      return c.json({});
    });
}
