// The shell scripts that run on a cluster. Whatever a user named enters them through `quote` alone.

/** One word of a POSIX shell, whatever it holds. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Within a job's folder. */
export const AGENT = 'dist/cluster-agent.js';
export const OLDEST_NODE = '20.16';

/** Where a job lies, and what runs it. */
export interface Site {
  /** A relative one starts from the home folder. */
  readonly parent: string;
  readonly name: string;
  readonly node: string;
}

/** What a script prints in place of the agent's reply, each on a line after "lacks". */
export type Lack = 'node' | 'new-node' | 'slurm' | 'folder' | 'copy' | 'disk' | 'job';

const lacks = (what: Lack): string => `echo "lacks ${what}"`;

function variables({ parent, name, node }: Site): string {
  // A name that starts with "-" must not pass for an option.
  const start = parent.startsWith('/') ? parent : `./${parent}`;
  return `umask 077
cd
parent=${quote(start)}
folder=$parent/${quote(name)}
node=${quote(node)}`;
}

const IS_RECENT = `process.exit(+(process.versions.node.localeCompare("${OLDEST_NODE}", "en", { numeric: true }) < 0))`;

/** Unpacks the archive on its standard input into a new private folder, and has the agent submit the first step. */
export function sendScript(site: Site): string {
  return `${variables(site)}
lacking=$(
  if ! command -v "$node" >/dev/null; then ${lacks('node')}
  elif ! "$node" -e ${quote(IS_RECENT)} </dev/null; then ${lacks('new-node')}
  fi
  for tool in sbatch squeue scancel scontrol; do
    command -v $tool >/dev/null || { ${lacks('slurm')}; break; }
  done
  mkdir -p "$parent" && mkdir -m 700 "$folder" || ${lacks('folder')}
)
if [ -n "$lacking" ]; then rmdir "$folder" 2>/dev/null; echo "$lacking"; exit; fi
if ! (cd "$folder" && tar -xzof -); then rm -rf "$folder"; ${lacks('copy')}; exit; fi
exec "$node" "$folder"/${AGENT} start`;
}

/** A disk that is away for maintenance must not be taken for a job that has gone. */
const REQUIRE_DISK = `[ -d "$HOME" ] && [ -d "$parent" ] || { ${lacks('disk')}; exit; }`;

/** The manifest is the last file of the archive, so a folder without it is no job. */
function withJob(site: Site, command: string, otherwise = REQUIRE_DISK): string {
  return `${variables(site)}
if [ ! -f "$folder"/job.json ]; then ${otherwise}; ${lacks('job')}; exit; fi
${command}`;
}

export function agentScript(site: Site, action: 'status' | 'retry' | 'remove'): string {
  return withJob(
    site,
    `command -v "$node" >/dev/null || { ${lacks('node')}; exit; }
exec "$node" "$folder"/${AGENT} ${action}`,
    action === 'remove'
      ? `scancel --name=${quote(site.name)} --user="$(id -u)"; rm -rf "$folder"`
      : undefined,
  );
}

export function outcomeScript(site: Site): string {
  return withJob(site, 'exec cat "$folder"/outcome');
}

/** What Slurm runs. Its options go on the command line of sbatch, where no shell reads them. */
export function batchScript(node: string, folder: string, words: readonly string[]): string {
  return `#!/bin/sh\numask 077\nexec ${[node, `${folder}/${AGENT}`, ...words].map(quote).join(' ')}\n`;
}
