<script lang="ts">
  import { ArrowUp, FileText, Folder } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import { messageOf } from '../../src-shared/errors.ts';
  import type { FolderListing } from '../../src-shared/project.ts';
  import { api, bodyOf } from '../client/api.ts';
  import Modal from '../controls/Modal.svelte';
  import Notice from '../controls/Notice.svelte';
  import { messages } from '../state/messages.svelte.ts';
  import type { FileChooser, ProjectRequest } from './chooser.svelte.ts';

  const { chooser, request }: { chooser: FileChooser; request: ProjectRequest } = $props();

  const saving = $derived(request.purpose === 'save');
  let listing = $state.raw<FolderListing>();
  let name = $state(untrack(() => request.name));
  let problem = $state<string>();

  async function show(path: string): Promise<void> {
    try {
      listing = await bodyOf(api.files.folder.$get({ query: { path } }));
      chooser.folder = listing.path;
      problem = undefined;
    } catch (error) {
      problem = messageOf(error);
    }
  }

  async function choose(): Promise<void> {
    const json = { purpose: request.purpose, folder: chooser.folder, name: name.trim() };
    const picked = await messages.attempt(() => bodyOf(api.files.pick.$post({ json })));
    if (!picked) return;
    const { file, exists } = picked;
    if (!saving && !exists) {
      problem = `There is no ${file.name} there.`;
      return;
    }
    const replace = {
      title: `Replace ${file.name}?`,
      text: 'The project that is there now will be lost.',
      action: 'Replace',
    };
    if (!saving || !exists || (await messages.confirm(replace))) request.answer(file);
  }

  void show(untrack(() => chooser.folder));
</script>

<Modal
  title={saving ? 'Save the project as' : 'Open a project'}
  width={560}
  onclose={() => request.answer()}
  submit={{ label: saving ? 'Save' : 'Open', disabled: name.trim() === '', run: choose }}
>
  <label class="row">
    <span class="label">Name</span>
    <input bind:value={name} placeholder="A name in this folder, or a full path" />
  </label>
  <div class="row">
    <span class="label">Folder</span>
    <span class="grow truncate" title={listing?.path}>{listing?.path}</span>
    <button
      type="button"
      class="icon-button"
      aria-label="Up one folder"
      disabled={!listing?.parent}
      onclick={() => show(listing?.parent ?? '.')}
    >
      <ArrowUp size={15} />
    </button>
  </div>
  <ul class="card">
    {#each listing?.entries ?? [] as entry (entry.path)}
      <li>
        <button
          type="button"
          class="row"
          class:chosen={!entry.folder && entry.name === name}
          onclick={() => (entry.folder ? show(entry.path) : (name = entry.name))}
          ondblclick={() => entry.folder || choose()}
        >
          {#if entry.folder}
            <Folder size={15} class="muted" />
          {:else}
            <FileText size={15} color="var(--accent)" />
          {/if}
          <span class="truncate">{entry.name}</span>
        </button>
      </li>
    {:else}
      <li class="empty muted">No projects or folders here.</li>
    {/each}
  </ul>
  {#if problem}<Notice tone="error">{problem}</Notice>{/if}
</Modal>

<style>
  .label {
    flex: none;
    width: 48px;
    color: var(--muted);
  }
  ul {
    height: 260px;
    padding: 4px;
    overflow: auto;
  }
  li button,
  .empty {
    width: 100%;
    padding: 4px 8px;
    border-radius: var(--radius);
  }
  li button:hover {
    background: var(--hover);
  }
  li button.chosen {
    background: var(--accent-soft);
  }
</style>
