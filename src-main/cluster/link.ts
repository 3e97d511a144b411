// Runs a script on the login node: directly, or through the system's own ssh with the user's configuration.
import { spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import type { Cluster } from '../../src-shared/cluster.ts';
import { InputError } from '../../src-shared/errors.ts';
import { codeOf } from '../failures.ts';
import { Cancelled } from '../jobs/pool.ts';
import { sshTarget } from './settings.ts';
import { quote } from './shell.ts';

/** A fault of the cluster or of the way to it. Its message may name a host, so it never enters a project. */
export class ClusterError extends InputError {
  /** The connection broke after the script had started, so that may have done its work. */
  readonly dropped: boolean;

  constructor(message: string, dropped = false) {
    super(message);
    this.dropped = dropped;
  }
}

/** Whatever the user's profile prints comes before this line. */
const GREETING = 'subspace-says';
const SSH_FAILED = 255;
const KEPT_ERROR_LENGTH = 2000;

/** ssh never prompts, since nobody may be there to answer, and notices a dead line within a minute. */
const SSH_OPTIONS = [
  'BatchMode=yes',
  'ConnectTimeout=20',
  'ServerAliveInterval=15',
  'ServerAliveCountMax=3',
  'ClearAllForwardings=yes',
  'RemoteCommand=none',
];

/**
 * ssh hands its command to the user's own shell, which may be any. So the command never varies, and the script comes on
 * the standard input. bash is a login shell there, since that is where a cluster sets up Slurm and its modules.
 */
export function commandFor(address: string): string[] {
  const target = sshTarget(address);
  if (!target) return ['bash', '-s'];
  return ['ssh', '-T', ...SSH_OPTIONS.flatMap((option) => ['-o', option]), ...target, 'bash -ls'];
}

function sshAdvice(said: string): string {
  if (/host key|identification has changed/i.test(said)) {
    return 'Connect once with ssh in a terminal, to see its host key and decide whether to accept it.';
  }
  if (/permission denied|authentication/i.test(said)) {
    return 'Subspace asks for no password, so ssh must get in without one: use a key, or share a connection that is already open.';
  }
  return "Check the host's name, and that this computer is on the network or VPN.";
}

function failure({ name, address }: Cluster, status: number | null, errors: string, started: boolean): Error {
  const said = errors.trim().split(/\r?\n/).slice(-2).join(' ').replace(/\.$/, '');
  const detail = said ? ` (${said})` : '';
  if (!sshTarget(address) || (status !== SSH_FAILED && status !== null)) {
    return new ClusterError(`A command on ${name} failed${detail}.`, started);
  }
  return started
    ? new ClusterError(`The connection to ${name} was lost${detail}.`, true)
    : new ClusterError(`Subspace cannot reach ${name}${detail}. ${sshAdvice(errors)}`);
}

export interface Exchange {
  /** The script's standard input. */
  readonly input?: Readable;
  /** Takes the script's output as it comes. */
  readonly onOutput: (bytes: Buffer) => void;
  readonly signal?: AbortSignal;
  /** In milliseconds, for a script that copies nothing. */
  readonly timeout?: number;
}

export function runScript(
  cluster: Cluster,
  script: string,
  { input, onOutput, signal, timeout }: Exchange,
): Promise<void> {
  const [command, ...words] = commandFor(cluster.address);
  const child = spawn(command, words, { signal, timeout, windowsHide: true });
  let before: Buffer | undefined = Buffer.alloc(0);
  let errors = '';

  return new Promise<void>((resolve, reject) => {
    function giveUp(error: unknown): void {
      child.kill();
      reject(error);
    }

    child.on('error', (error) => {
      if (signal?.aborted) return reject(new Cancelled());
      const remedy =
        command === 'ssh' ? 'Install OpenSSH.' : 'Give the address of a login node as ssh://HOST.';
      reject(
        codeOf(error) === 'ENOENT' ? new ClusterError(`This computer has no ${command}. ${remedy}`) : error,
      );
    });
    child.stderr.on('data', (text: Buffer) => (errors = (errors + text).slice(-KEPT_ERROR_LENGTH)));
    child.stdout.on('data', (bytes: Buffer) => {
      try {
        if (!before) return onOutput(bytes);
        before = Buffer.concat([before, bytes]);
        const at = before.indexOf(`${GREETING}\n`);
        if (at < 0) return;
        const rest = before.subarray(at + GREETING.length + 1);
        before = undefined;
        onOutput(rest);
      } catch (error) {
        giveUp(error);
      }
    });
    child.on('close', (status) => {
      if (status === 0 && !before) resolve();
      else reject(failure(cluster, status, errors, !before));
    });
    // A shared connection that ssh leaves in the background may keep this pipe open.
    child.on('exit', () => setTimeout(() => child.stderr.destroy(), 200).unref());

    // A script that ends early says why on its output.
    child.stdin.on('error', () => {});
    // bash reads no further than this command, so the rest of the input is the script's.
    child.stdin.write(`exec sh -c ${quote(`echo ${GREETING}\n${script}`)}\n`);
    if (input) input.on('error', giveUp).pipe(child.stdin);
    else child.stdin.end();
  }).finally(() => input?.destroy());
}
