import { spawn } from 'node:child_process';
import { Host } from '../../host.ts';
import { serveInBrowser } from '../browser.ts';
import { onTermination } from './signals.ts';

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

function openInBrowser(address: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command, ...flags] = openers[process.platform] ?? ['xdg-open'];
  const opener = spawn(command, [...flags, address], { detached: true, stdio: 'ignore' });
  opener.on('error', () => console.error('No browser could be started. Open the address above yourself.'));
  opener.unref();
}

export async function serve(
  project: string | undefined,
  { port, open }: { port?: number; open: boolean },
): Promise<void> {
  const host = new Host();
  try {
    const startWith = project === undefined ? undefined : host.openProject(project).handle;
    const { address } = await serveInBrowser(host, { port, startWith });
    onTermination(() => host.close());
    host.jobs.warm();
    console.log(`Subspace is running at ${address}`);
    if (open && hasDisplay()) openInBrowser(address);
  } catch (error) {
    host.close();
    throw error;
  }
}
