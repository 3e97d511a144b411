import { readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { getMimeType } from 'hono/utils/mime';
import { RENDERER_FOLDER } from '../installation.ts';
import { binary } from './responses.ts';

/** A file of the built renderer, and nothing outside it. */
export async function rendererFile(pathname: string): Promise<Response> {
  const path = join(RENDERER_FOLDER, pathname === '/' ? 'index.html' : pathname);
  const bytes = path.startsWith(RENDERER_FOLDER + sep)
    ? await readFile(path).catch(() => undefined)
    : undefined;
  return bytes ? binary(bytes, getMimeType(path)) : new Response('Not found', { status: 404 });
}
