import { Hono } from 'hono';
import * as z from 'zod';
import { clusterSchema, type Finding } from '../../src-shared/cluster.ts';
import { checkCluster } from '../cluster/check.ts';
import { checkedCluster, saveClusters, savedClusters } from '../cluster/settings.ts';
import type { Host } from '../host.ts';
import type { ChosenFiles } from './chosen-files.ts';
import { projectParameter, valid } from './validate.ts';

/** The window's own name for a request, by which it follows and cancels it. */
const requestKey = valid('query', z.object({ key: z.string() }));

export function clusterRoutes(host: Host, { readings }: ChosenFiles) {
  const target = valid(
    'param',
    projectParameter(host).extend({ id: z.string().regex(/^\d+$/).transform(Number) }),
  );

  return new Hono()
    .get('/clusters', (c) => c.json(savedClusters(host.home)))
    .put('/clusters', valid('json', z.array(clusterSchema)), (c) =>
      c.json(saveClusters(host.home, c.req.valid('json'))),
    )
    .post('/clusters/check', requestKey, valid('json', clusterSchema), async (c) => {
      const cluster = checkedCluster(c.req.valid('json'));
      const findings: Finding[] = [];
      await readings.run(c.req.valid('query').key, async (controls) => {
        for await (const finding of checkCluster(host.clusters.records, host.jobs, cluster, controls)) {
          findings.push(finding);
        }
      });
      return c.json(findings);
    })
    .post('/projects/:project/analyses/:id/estimate', target, requestKey, async (c) => {
      const { project, id } = c.req.valid('param');
      const { key } = c.req.valid('query');
      return c.json(await readings.run(key, (controls) => host.clusters.estimate(project, id, controls)));
    })
    .post(
      '/projects/:project/analyses/:id/send',
      target,
      requestKey,
      valid('json', z.object({ cluster: z.string() })),
      async (c) => {
        const { project, id } = c.req.valid('param');
        const { cluster } = c.req.valid('json');
        await readings.run(c.req.valid('query').key, (controls) =>
          host.clusters.send(project, id, cluster, controls),
        );
        return c.json({});
      },
    )
    .post('/projects/:project/analyses/:id/retry', target, async (c) => {
      const { project, id } = c.req.valid('param');
      await host.clusters.retry(project, id);
      return c.json({});
    });
}
