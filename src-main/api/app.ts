import { Hono } from 'hono';
import { COMPARISON_ID } from '../../src-shared/comparison.ts';
import type { ExampleInfo } from '../../src-shared/project.ts';
import { asInputError, explain } from '../failures.ts';
import type { Host } from '../host.ts';
import { catalogue, methodInfo, VERSION } from '../installation.ts';
import { examples } from '../project/examples.ts';
import { analysisRoutes } from './analysis-routes.ts';
import { ChosenFiles, type Dialogs } from './chosen-files.ts';
import { clusterRoutes } from './cluster-routes.ts';
import { datasetRoutes } from './dataset-routes.ts';
import { fileRoutes } from './file-routes.ts';
import { projectRoutes, type ShowElsewhere } from './project-routes.ts';
import { rendererFile } from './renderer-files.ts';

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

interface Shell {
  readonly dialogs?: Dialogs;
  readonly showElsewhere?: ShowElsewhere;
  /** The handle of a project to show instead of the welcome screen when a window opens. */
  readonly startWith?: string;
}

function apiRoutes(host: Host, { dialogs, showElsewhere, startWith }: Shell) {
  const chosen = new ChosenFiles();
  return new Hono()
    .get('/about', (c) => {
      const listed = examples().map(({ id, title, description, method }): ExampleInfo => ({
        id,
        title,
        description,
        method,
      }));
      return c.json({
        version: VERSION,
        nativeDialogs: dialogs !== undefined,
        startWith,
        methods: catalogue(),
        comparison: methodInfo(COMPARISON_ID),
        examples: listed,
      });
    })
    .get('/recent', (c) => c.json(host.recentProjects()))
    .route('/files', fileRoutes(host, chosen, dialogs))
    .route('/projects', projectRoutes(host, chosen, showElsewhere))
    .route('/projects', datasetRoutes(host, chosen))
    .route('/projects', analysisRoutes(host, chosen))
    .route('/', clusterRoutes(host, chosen));
}

/** The renderer's client takes its types from this. */
export type Api = ReturnType<typeof apiRoutes>;

/** The whole application as Request → Response. Each shell only carries requests to it. */
export function createApp(host: Host, shell: Shell = {}): Hono {
  return new Hono()
    .use(async (c, next) => {
      await next();
      for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
    })
    .use('/api/projects/:project/*', async (c, next) => {
      const { access } = host.openProjects().find(({ handle }) => handle === c.req.param('project')) ?? {};
      await (c.req.method === 'GET' ? access?.ready() : access?.writable());
      await next();
    })
    .route('/api', apiRoutes(host, shell))
    .get('*', (c) => rendererFile(c.req.path))
    .onError((error, c) => c.json({ error: explain(error) }, asInputError(error) ? 400 : 500));
}
