// A real Slurm of three nodes on this machine, with an sshd as its login node. All of it listens on loopback, has keys
// and a configuration of its own in a temporary folder, and runs as children of this process.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { requirePackages } from '../support/packages.js';
import { makeFolder } from '../support/program.js';

const NODES = ['n1', 'n2', 'n3'];
/** Small, so that a test can ask for more. */
export const MAX_ARRAY_SIZE = 4;

/** Debian starts a server as it installs it, and an sshd would then listen on every address. */
function installWithoutStarting() {
  const policy = '/usr/sbin/policy-rc.d';
  const services = { slurmctld: 'slurmctld', slurmd: 'slurmd', munge: 'munge', 'openssh-server': 'ssh' };
  const hadPolicy = existsSync(policy);
  if (!hadPolicy) writeFileSync(policy, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    for (const name of requirePackages(...Object.keys(services), 'slurm-client', 'openssh-client')) {
      if (services[name]) spawnSync('systemctl', ['disable', services[name]]);
    }
  } finally {
    if (!hadPolicy) rmSync(policy);
  }
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((closed) => server.close(closed))));
  return ports;
}

/** Gives the first answer of `look` that is truthy. */
export async function eventually(what, look, seconds = 120) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await delay(200)) {
    const seen = await look();
    if (seen) return seen;
  }
  throw new Error(`Waited ${seconds} s in vain for ${what}`);
}

/** The addresses on which these ports are listened to, as /proc writes them. */
function listeningOn(ports) {
  return ['tcp', 'tcp6']
    .filter((table) => existsSync(`/proc/net/${table}`))
    .flatMap((table) => readFileSync(`/proc/net/${table}`, 'utf8').split('\n').slice(1))
    .map((line) => line.trim().split(/[\s:]+/))
    .filter((fields) => fields[5] === '0A' && ports.includes(parseInt(fields[2], 16)))
    .map((fields) => fields[1]);
}

function slurmSettings(folder, host, [controller, ...nodePorts]) {
  const settings = {
    ClusterName: 'private',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmctldPort: controller,
    // Without these the daemons listen on every address.
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    SlurmUser: 'root',
    AuthInfo: `socket=${folder.file('munge')}`,
    StateSaveLocation: folder.file('controller'),
    SlurmctldPidFile: folder.file('controller.pid'),
    SlurmctldLogFile: folder.file('controller.log'),
    SlurmdSpoolDir: folder.file('%n'),
    SlurmdPidFile: folder.file('%n.pid'),
    SlurmdLogFile: folder.file('%n.log'),
    // No cgroups, and nodes that claim cores which they share.
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    SlurmdParameters: 'config_overrides',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU',
    MpiDefault: 'none',
    MailProg: '/bin/true',
    ReturnToService: 2,
    MaxArraySize: MAX_ARRAY_SIZE,
    MessageTimeout: 5,
    SchedulerParameters: 'batch_sched_delay=0,sched_interval=1',
  };
  return [
    ...Object.entries(settings).map((pair) => pair.join('=')),
    ...NODES.map(
      (node, k) => `NodeName=${node} NodeHostname=${host} NodeAddr=127.0.0.1 Port=${nodePorts[k]} CPUs=2`,
    ),
    'PartitionName=main Nodes=ALL Default=YES MaxTime=60',
  ];
}

/** The `ssh` in the folder "bin" reads this configuration alone, by which every name leads to that port. */
function writeSshFiles(folder, port) {
  const write = (name, lines, mode = 0o600) =>
    writeFileSync(folder.file(name), `${lines.join('\n')}\n`, { mode });
  for (const key of ['server-key', 'client-key']) {
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', folder.file(key)]);
  }
  write('known-hosts', [`private ${readFileSync(folder.file('server-key.pub'), 'utf8')}`]);
  write('sshd.conf', [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${folder.file('server-key')}`,
    `AuthorizedKeysFile ${folder.file('client-key.pub')}`,
    `SetEnv SLURM_CONF=${folder.file('slurm.conf')} HOME=${folder.file('remote-home')}`,
    ...[
      'AuthenticationMethods publickey',
      'PidFile none',
      'StrictModes no',
      'UsePAM no',
      'DisableForwarding yes',
    ],
  ]);
  write('ssh.conf', [
    ...['Host stranger', 'PubkeyAuthentication no', 'Host unknown-key', 'HostKeyAlias other', 'Host *'],
    ...[
      'HostName 127.0.0.1',
      `Port ${port}`,
      'HostKeyAlias private',
      'IdentitiesOnly yes',
      'IdentityAgent none',
    ],
    `IdentityFile ${folder.file('client-key')}`,
    `UserKnownHostsFile ${folder.file('known-hosts')}`,
  ]);
  write('bin/ssh', ['#!/bin/sh', `exec /usr/bin/ssh -F '${folder.file('ssh.conf')}' "$@"`], 0o700);
  // A cluster's profile often has something to say, and a login node often limits the address space.
  write('remote-home/.bash_profile', ['echo "Welcome. Your quota is {fine}"', 'ulimit -v 6000000']);
}

export async function startCluster() {
  if (process.getuid?.() !== 0) throw new Error('The test cluster needs root on Debian, as in a container.');
  const host = hostname().split('.')[0];
  // Slurm listens on the address of the machine's name.
  if (!(await lookup(hostname(), 4)).address.startsWith('127.')) {
    throw new Error(`The name ${hostname()} must resolve to a loopback address. Add it to /etc/hosts.`);
  }
  installWithoutStarting();

  const folder = makeFolder();
  chmodSync(folder.path, 0o755);
  for (const name of ['bin', 'controller', 'remote-home', ...NODES]) mkdirSync(folder.file(name));
  mkdirSync('/run/sshd', { recursive: true });
  const ports = await freePorts(NODES.length + 2);
  writeFileSync(folder.file('munge.key'), randomBytes(256), { mode: 0o600 });
  writeFileSync(folder.file('slurm.conf'), `${slurmSettings(folder, host, ports.slice(1)).join('\n')}\n`);
  writeSshFiles(folder, ports[0]);

  const env = { SLURM_CONF: folder.file('slurm.conf'), PATH: `${folder.file('bin')}:${process.env.PATH}` };
  const mungeFiles = {
    socket: 'munge',
    'key-file': 'munge.key',
    'pid-file': 'munge.pid',
    'seed-file': 'munge.seed',
  };
  const commands = {
    munge: [
      'munged',
      '--foreground',
      ...Object.entries(mungeFiles).map(([flag, name]) => `--${flag}=${folder.file(name)}`),
    ],
    controller: ['slurmctld', '-D'],
    ...Object.fromEntries(NODES.map((node) => [node, ['slurmd', '-D', '-N', node]])),
    sshd: ['sshd', '-D', '-f', folder.file('sshd.conf'), '-E', folder.file('sshd.log')],
  };
  const daemons = new Map();
  const slurm = (command, ...words) =>
    spawnSync(command, words, { encoding: 'utf8', env: { ...process.env, ...env } }).stdout.trim();

  function start(name) {
    const [program, ...words] = commands[name];
    const child = spawn(`/usr/sbin/${program}`, words, { env: { ...process.env, ...env }, stdio: 'ignore' });
    daemons.set(name, { child, exited: once(child, 'exit') });
  }

  async function stop(name) {
    const { child, exited } = daemons.get(name);
    daemons.delete(name);
    child.kill();
    const timer = setTimeout(() => child.kill('SIGKILL'), 15_000);
    await exited;
    clearTimeout(timer);
  }

  async function cancelAll() {
    const ids = () => [...new Set(slurm('squeue', '-h', '-o', '%F').split('\n'))].filter(Boolean);
    await eventually('an empty queue', () => ids().length === 0 || slurm('scancel', ...ids()));
  }

  async function end() {
    try {
      if (daemons.has('controller')) await cancelAll();
    } finally {
      for (const name of [...daemons.keys()].reverse()) await stop(name);
      folder.remove();
    }
  }

  try {
    start('munge');
    await eventually('munge', () => existsSync(folder.file('munge')));
    Object.keys(commands).slice(1).forEach(start);
    await eventually(
      'the nodes',
      () => slurm('sinfo', '-h', '-t', 'idle', '-o', '%D') === String(NODES.length),
    );
    await eventually('every port', () => listeningOn(ports).length >= ports.length);
    // The first number of an address comes last there.
    if (!listeningOn(ports).every((address) => /^.{6}7F$/.test(address))) {
      throw new Error('A daemon listens beyond loopback');
    }
  } catch (error) {
    await end();
    throw error;
  }
  return { env, slurm, start, stop, cancelAll, end, remoteHome: folder.file('remote-home') };
}
