import { Hono } from 'hono';
import * as z from 'zod';
import { questionSchema } from '../../src-shared/exploration.ts';
import { bytesOf } from '../../src-shared/packed.ts';
import { preparationSchema } from '../../src-shared/preparation.ts';
import type { Host } from '../host.ts';
import { addStaged } from '../project/staging.ts';
import type { ChosenFiles } from './chosen-files.ts';
import { importRequest } from './file-routes.ts';
import { binary } from './responses.ts';
import { valid } from './validate.ts';

const index = z.coerce.number().int().min(0);
const cellRange = z.object({
  firstRow: index,
  rows: index.max(2000),
  firstColumn: index,
  columns: index.max(500),
});

/** `key` is the window's own name for the request, by which it can cancel it. */
const prepareRequest = z.object({
  key: z.string(),
  name: z.string().trim().min(1).max(200),
  preparation: preparationSchema,
});

export function datasetRoutes(host: Host, chosen: ChosenFiles) {
  return new Hono()
    .basePath('/:project/datasets')
    .post('/', valid('json', importRequest), async (c) => {
      const { ticket, settings } = c.req.valid('json');
      const project = host.project(c.req.param('project'));
      const source = { ...chosen.get(ticket, 'import'), settings };
      return c.json(await chosen.readings.run(ticket, (controls) => project.importFile(source, controls)));
    })
    .post('/:dataset/prepare', valid('json', prepareRequest), async (c) => {
      const { key, name, preparation } = c.req.valid('json');
      const project = host.project(c.req.param('project'));
      const dataset = c.req.param('dataset');
      const { prepared } = project.file.datasets().find(({ id }) => id === dataset) ?? {};
      const source = { store: project.file.path, dataset: prepared?.source ?? dataset };
      const summary = await chosen.readings.run(key, (controls) =>
        addStaged(project, host.jobs, (store) =>
          host.jobs.run('prepare', { source, preparation, name, store }, controls),
        ),
      );
      return c.json(summary);
    })
    .post('/:dataset/explore', valid('json', questionSchema), async (c) => {
      const store = host.project(c.req.param('project')).file.path;
      return c.json(
        await host.jobs.run('explore', {
          store,
          dataset: c.req.param('dataset'),
          question: c.req.valid('json'),
        }),
      );
    })
    .get('/:dataset/row-numbers', valid('query', cellRange), (c) => {
      const { file } = host.project(c.req.param('project'));
      return binary(
        bytesOf(file.rowNumbers(c.req.param('dataset'), c.req.valid('query'))),
        'application/octet-stream',
      );
    })
    .get('/:dataset/columns', (c) =>
      c.json(host.project(c.req.param('project')).file.columns(c.req.param('dataset'))),
    )
    .get('/:dataset/cells', valid('query', cellRange), (c) => {
      const cells = host
        .project(c.req.param('project'))
        .file.cells(c.req.param('dataset'), c.req.valid('query'));
      return binary(bytesOf(cells), 'application/octet-stream');
    })
    .delete('/:dataset', (c) => {
      host.project(c.req.param('project')).removeDataset(c.req.param('dataset'));
      return c.json({});
    });
}
