import { Hono } from 'hono';
import * as z from 'zod';
import { bytesOf } from '../../src-shared/packed.ts';
import type { Host } from '../host.ts';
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

export function datasetRoutes(host: Host, chosen: ChosenFiles) {
  return new Hono()
    .basePath('/:project/datasets')
    .post('/', valid('json', importRequest), async (c) => {
      const { ticket, settings } = c.req.valid('json');
      return c.json(
        await host.project(c.req.param('project')).importFile({ ...chosen.get(ticket, 'import'), settings }),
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
      host.project(c.req.param('project')).change((file) => file.removeDataset(c.req.param('dataset')));
      return c.json({});
    });
}
