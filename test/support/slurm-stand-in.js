// Stand-ins for Slurm's commands and for ssh. They only take notes, and a job runs when the test says so.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const COMMANDS = {
  sbatch: `id=$(($(ls scripts | wc -l) + 1))
cat >scripts/$id
printf '%s\\n' "$@" >options/$id
indexes=N/A
for word; do case $word in --array=*) indexes=$(seq 0 \${word##*-}) ;; esac; done
for index in $indexes; do echo "$id|$index|PENDING|Priority" >queue/$id-\${index#N/}; done
echo "$id;stand-in"`,
  squeue: 'cat queue/* 2>/dev/null; :',
  scancel: 'case $1 in --name=*) rm -f queue/* ;; *) rm -f queue/$1-* ;; esac',
  scontrol: 'printf "MaxArraySize = 2\\nSLURM_VERSION = 24.11.0\\n"',
  // Whatever the host, the command runs here, in a shell that reads no profile.
  ssh: `printf '%s\\n' "$@" >ssh-words; HOME=$PWD/home exec bash -s`,
};

export function slurmStandIn(root) {
  const at = (...names) => join(root, ...names);
  for (const name of ['bin', 'scripts', 'options', 'queue', 'faults', 'home']) {
    mkdirSync(at(name), { recursive: true });
  }
  for (const [name, body] of Object.entries(COMMANDS)) {
    const fault = `[ -f faults/${name} ] && { cat faults/${name} >&2; exit ${name === 'ssh' ? 255 : 1}; }`;
    writeFileSync(at('bin', name), `#!/bin/sh\ncd '${root}'\n${fault}\n${body}\n`, { mode: 0o755 });
  }
  const env = { PATH: `${at('bin')}:${process.env.PATH}` };
  const lines = (...names) =>
    readFileSync(at(...names), 'utf8')
      .trimEnd()
      .split('\n');
  const queue = () =>
    readdirSync(at('queue'))
      .map((name) => ({ name, id: parseInt(name), index: name.split('-')[1], isPart: !name.endsWith('A') }))
      .sort((a, b) => a.id - b.id);
  const drop = ({ name }) => rmSync(at('queue', name), { force: true });
  const mark = ({ name, id, index, isPart }, state, reason = 'None') =>
    writeFileSync(at('queue', name), `${id}|${isPart ? index : 'N/A'}|${state}|${reason}\n`);

  function run(job) {
    mark(job, 'RUNNING');
    const variables = { ...process.env, ...env, ...(job.isPart && { SLURM_ARRAY_TASK_ID: job.index }) };
    const { status, stderr } = spawnSync('sh', [at('scripts', String(job.id))], {
      env: variables,
      encoding: 'utf8',
    });
    drop(job);
    if (status !== 0) throw new Error(`The job ${job.name} failed: ${stderr}`);
  }

  const parts = () => queue().filter(({ isPart }) => isPart);
  const step = () => queue().find(({ isPart }) => !isPart);
  return {
    env,
    home: at('home'),
    queue,
    parts,
    step,
    run,
    drop,
    mark,
    optionsOf: ({ id }) => lines('options', String(id)),
    sshWords: () => lines('ssh-words'),
    /** The command fails with these words, or without them works again. */
    fault: (command, words) =>
      words ? writeFileSync(at('faults', command), words) : rmSync(at('faults', command)),
    runAll() {
      while (queue().length > 0) run(parts()[0] ?? step());
    },
  };
}
