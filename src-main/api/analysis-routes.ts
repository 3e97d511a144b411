import { Hono, type TypedResponse } from 'hono';
import * as z from 'zod';
import { InputError } from '../../src-shared/errors.ts';
import type { Predictions } from '../../src-shared/jobs.ts';
import type { Outcome, Overview } from '../../src-shared/project.ts';
import { projectSpecSchema } from '../../src-shared/spec.ts';
import { settingsChangeSchema } from '../../src-shared/view-settings.ts';
import type { Host } from '../host.ts';
import { methodInfo } from '../installation.ts';
import type { GpuRelay } from '../jobs/gpu-relay.ts';
import type { JobControls } from '../jobs/runner.ts';
import type { OpenProject } from '../project/open-project.ts';
import type { ChosenFiles } from './chosen-files.ts';
import { binary, written } from './responses.ts';
import { projectParameter, valid } from './validate.ts';

const edits = z
  .object({ name: z.string().trim().min(1).max(200), notes: z.string(), spec: projectSpecSchema })
  .partial();

/** Reading a stored run of more bytes than this would keep the host busy for some 50 ms. */
const BULKY = 2 ** 19;

function isBulky({ file }: OpenProject, id: number): boolean {
  const run = file.storedRun(id);
  return run.size() > BULKY || run.isDerived();
}

export function analysisRoutes(host: Host, { readings }: ChosenFiles) {
  const inProject = projectParameter(host);
  const target = valid('param', inProject.extend({ id: z.string().regex(/^\d+$/).transform(Number) }));

  /** The window's own name for a request, by which it can cancel it: Electron does not tell of an abandoned one. */
  const cancelKey = valid('query', z.object({ key: z.string().optional() }));

  function relayOf({ project, id, run }: Record<'project' | 'id' | 'run', string>): GpuRelay {
    const running = host.project(project).runOf(Number(id));
    if (running?.id !== run) throw new InputError('That run has ended.');
    return running.gpu;
  }

  return new Hono()
    .basePath('/:project/analyses')
    .post('/', valid('param', inProject), valid('json', projectSpecSchema), (c) => {
      const spec = c.req.valid('json');
      const { title } = methodInfo(spec.method);
      const { project } = c.req.valid('param');
      return c.json({ id: project.change((file) => file.addAnalysis(title, spec)) });
    })
    .patch('/:id', target, valid('json', edits), (c) => {
      const { project, id } = c.req.valid('param');
      project.editAnalysis(id, c.req.valid('json'));
      return c.json({});
    })
    .patch('/:id/view-settings', target, valid('json', settingsChangeSchema), (c) => {
      const { project, id } = c.req.valid('param');
      const { view, change } = c.req.valid('json');
      project.change((file) => file.changeViewSettings(id, view, change));
      return c.json({});
    })
    .delete('/:id', target, async (c) => {
      const { project, id } = c.req.valid('param');
      await project.removeAnalysis(id);
      return c.json({});
    })
    .post('/:id/duplicate', target, async (c) => {
      const { project, id } = c.req.valid('param');
      return c.json({ id: await project.duplicateAnalysis(id) });
    })
    .post('/:id/run', target, (c) => {
      const { project, id } = c.req.valid('param');
      project.run(id);
      return c.json({});
    })
    .post('/:id/cancel', target, (c) => {
      const { project, id } = c.req.valid('param');
      project.cancel(id);
      return c.json({});
    })
    .post('/:id/stop', target, (c) => {
      const { project, id } = c.req.valid('param');
      project.runOf(id)?.stop();
      return c.json({});
    })
    .get('/:id/gpu/:run', (c) => binary(relayOf(c.req.param()).waiting().request))
    .post('/:id/gpu/:run', async (c) => {
      const reply = new Uint8Array(await c.req.arrayBuffer());
      relayOf(c.req.param()).reply(reply);
      return c.json({});
    })
    .delete('/:id/gpu/:run', (c) => {
      relayOf(c.req.param()).break("the window's GPU worker failed");
      return c.json({});
    })
    .post('/:id/scores', target, async (c) => {
      const { project, id } = c.req.valid('param');
      return c.json(await project.addScores(id));
    })
    .post('/:id/predict', target, cancelKey, valid('json', projectSpecSchema.shape.inputs), async (c) => {
      const { project, id } = c.req.valid('param');
      const entries = Object.entries(c.req.valid('json'));
      const inputs = Object.fromEntries(
        entries.map(([role, input]) => [role, { ...input, store: project.file.path }]),
      );
      const { key } = c.req.valid('query');
      const predict = (controls: JobControls) => project.predict(id, inputs, isBulky(project, id), controls);
      const json = await (key ? readings.run(key, predict) : predict({ signal: c.req.raw.signal }));
      return binary(json, 'application/json') as Response & TypedResponse<Predictions, 200, 'json'>;
    })
    .get('/:id/outcome', target, async (c) => {
      const { project, id } = c.req.valid('param');
      const json = await project.access.read(isBulky(project, id), 'outcomeJson', id);
      return binary(json, 'application/json') as Response & TypedResponse<Outcome, 200, 'json'>;
    })
    .get('/:id/overview', target, async (c) => {
      const { project, id } = c.req.valid('param');
      const long = project.file.storedRun(id).outlineSize() > BULKY;
      const json = await project.access.read(long, 'overviewJson', id);
      return binary(json, 'application/json') as Response & TypedResponse<Overview, 200, 'json'>;
    })
    .get('/:id/column', target, valid('query', z.object({ key: z.string() })), async (c) => {
      const { project, id } = c.req.valid('param');
      const steps = project.file.storedRun(id).columnInSteps(c.req.valid('query').key);
      return binary(await project.access.stepwise(steps));
    })
    .get('/:id/pdf', target, async (c) => {
      const { project, id } = c.req.valid('param');
      return written(await project.access.read(true, 'pdf', id), 'application/pdf');
    })
    .get('/:id/csv', target, async (c) => {
      const { project, id } = c.req.valid('param');
      return binary(await project.access.read(isBulky(project, id), 'csv', id), 'application/zip');
    });
}
