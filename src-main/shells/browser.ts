import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import { createApp } from '../api/app.ts';
import type { Host } from '../host.ts';

const LOOPBACK = '127.0.0.1';

interface BrowserShell {
  /** With the token. */
  readonly address: string;
  close(): void;
}

function matches(offered: string | undefined, token: string): boolean {
  const given = Buffer.from(offered ?? '');
  const wanted = Buffer.from(token);
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

/**
 * The application on the loopback interface. Other users of the machine lack the token;
 * other sites in the same browser fail the Origin check, or the Host check if they rebind their name.
 */
export async function serveInBrowser(
  host: Host,
  { port = 0, startWith }: { port?: number; startWith?: string } = {},
): Promise<BrowserShell> {
  const token = randomBytes(24).toString('base64url');
  const app = createApp(host, { startWith });
  const guarded = new Hono().all('*', async (c) => {
    const authority = c.req.header('Host') ?? '';
    const origin = c.req.header('Origin') ?? `http://${authority}`;
    if (!ownAuthorities.includes(authority) || origin !== `http://${authority}`) {
      return c.text('Subspace answers only its own pages.', 403);
    }
    const inAddress = matches(c.req.query('token'), token);
    if (!inAddress && !matches(getCookie(c, cookie), token)) {
      return c.text('Open Subspace with the full address that it printed when it started.', 401);
    }
    c.res = await app.fetch(c.req.raw);
    if (inAddress) setCookie(c, cookie, token, { httpOnly: true, sameSite: 'Strict' });
    return c.res;
  });

  const server = serve({ fetch: guarded.fetch, hostname: LOOPBACK, port }) as Server;
  await once(server, 'listening').catch((error: unknown) => {
    throw new InputError(
      `Cannot listen on port ${port} (${messageOf(error)}). Choose another with --port, or leave it out for a free one.`,
    );
  });
  const bound = (server.address() as AddressInfo).port;
  const ownAuthorities = [`${LOOPBACK}:${bound}`, `localhost:${bound}`];
  // Cookies are shared between ports, so two hosts need two names.
  const cookie = `subspace-${bound}`;
  return {
    address: `http://${LOOPBACK}:${bound}/?token=${token}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
