<script lang="ts">
  import { CircleAlert, CircleCheck, Info } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import type { Cluster, Finding } from '../../src-shared/cluster.ts';
  import { messageOf } from '../../src-shared/errors.ts';
  import { api, bodyOf } from '../client/api.ts';
  import Field from '../controls/Field.svelte';
  import Modal from '../controls/Modal.svelte';
  import { Reading } from '../data/reading.svelte.ts';

  interface Props {
    clusters: readonly Cluster[];
    /** Of the cluster to edit. Any other name adds one. */
    name: string;
    onsaved?: (clusters: Cluster[], name?: string) => void;
    onclose: () => void;
  }
  const { clusters, name, onsaved, onclose }: Props = $props();

  const USUAL_OPTIONS = ['--partition=NAME', '--account=NAME', '--time=1:00:00'];
  const ICONS = { ok: CircleCheck, note: Info, fault: CircleAlert };

  const saved = untrack(() => clusters.find((cluster) => cluster.name === name));
  const typed = $state({
    name: saved?.name ?? '',
    address: saved?.address ?? '',
    folder: saved?.folder ?? '',
    node: saved?.node ?? '',
    jobs: saved?.jobs ?? null,
    sbatch: saved?.sbatch.join('\n') ?? '',
  });
  const checking = new Reading();
  const cluster: Cluster = $derived({
    name: typed.name.trim(),
    address: typed.address.trim().replace(/^(?!slurm$|.*:\/\/|$)/, 'ssh://'),
    folder: typed.folder.trim() || undefined,
    node: typed.node.trim() || undefined,
    jobs: typed.jobs ?? undefined,
    sbatch: typed.sbatch.split('\n').filter((line) => line.trim()),
  });
  let found = $state.raw<{ of: Cluster; findings: Finding[] }>();
  /** They go once a setting has changed, since they no longer speak of it. */
  const findings = $derived(found?.of === cluster ? found.findings : []);

  async function attempt(action: () => Promise<Finding[]>): Promise<void> {
    const of = cluster;
    found = undefined;
    found = { of, findings: await action().catch((error) => [{ verdict: 'fault', text: messageOf(error) }]) };
  }

  function check({ currentTarget }: { currentTarget: HTMLButtonElement }): void {
    if (checking.busy || !currentTarget.form?.reportValidity()) return;
    void attempt(() =>
      checking.follow(bodyOf(api.clusters.check.$post({ query: { key: checking.key }, json: cluster }))),
    );
  }

  function save(edited?: Cluster): Promise<void> {
    const others = clusters.filter((other) => other.name !== saved?.name);
    return attempt(async () => {
      const all = await bodyOf(api.clusters.$put({ json: edited ? [edited, ...others] : others }));
      onsaved?.(all, edited?.name);
      onclose();
      return [];
    });
  }
</script>

<Modal
  title={saved ? `Settings of ${saved.name}` : 'Add a cluster'}
  width={560}
  {onclose}
  status={checking.busy ? 'Checking, with a trial job…' : ''}
  submit={{ label: 'Save', run: () => save(cluster) }}
>
  <div class="row">
    <Field label="Name"><input required maxlength="60" pattern=".*\S.*" bind:value={typed.name} /></Field>
    <Field label="Login node as you give it to ssh, or slurm for this computer" share={2}>
      <input required spellcheck="false" placeholder="user@host" bind:value={typed.address} />
    </Field>
  </div>
  <div class="row">
    <Field label="A folder that the nodes share">
      <input spellcheck="false" placeholder="Your home folder there" bind:value={typed.folder} />
    </Field>
    <Field label="Path of Node there">
      <input spellcheck="false" placeholder="As your profile finds it" bind:value={typed.node} />
    </Field>
  </div>
  <div class="row top">
    <Field label="Options for sbatch, one on each line" share={2}>
      <textarea spellcheck="false" placeholder={USUAL_OPTIONS.join('\n')} bind:value={typed.sbatch}
      ></textarea>
    </Field>
    <Field label="Jobs in an array">
      <input
        type="number"
        min="1"
        max="1000000"
        step="1"
        placeholder="Automatic, up to 100"
        bind:value={typed.jobs}
      />
    </Field>
  </div>
  <p class="hint">
    These settings stay on this computer, and never enter a project. Subspace connects through your own ssh
    and its configuration, and asks for no password.
  </p>
  <div class="row">
    <button type="button" class="button" aria-disabled={checking.busy} onclick={check}>
      Check the cluster
    </button>
    <span class="grow"></span>
    {#if saved}<button type="button" class="button" onclick={() => save()}>
        Remove from this computer
      </button>{/if}
  </div>
  <ul class="stack" aria-label="Findings" aria-live="polite">
    {#each findings as { verdict, text } (text)}
      {@const Icon = ICONS[verdict]}
      <li class="row top {verdict}">
        <Icon size={15} aria-label={verdict} /><span class="grow">{text}</span>
      </li>
    {/each}
  </ul>
</Modal>

<style>
  .top {
    align-items: start;
  }
  textarea {
    min-height: calc(3lh + 8px);
  }
  ul {
    gap: 6px;
    overflow-wrap: anywhere;
  }
  ul:empty {
    margin-top: -12px;
  }
  li :global(svg) {
    margin-top: 2px;
    color: var(--accent);
  }
  .fault,
  .fault :global(svg) {
    color: var(--danger);
  }
</style>
