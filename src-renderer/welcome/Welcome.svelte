<script lang="ts">
  import { FilePlus, FolderOpen, Table } from '@lucide/svelte';
  import icon from '../../assets/icon.svg';
  import { api, bodyOf } from '../client/api.ts';
  import ThemeButton from '../controls/ThemeButton.svelte';
  import { getApplication } from '../state/application.svelte.ts';
  import { messages } from '../state/messages.svelte.ts';

  const MOST_RECENT = 8;

  const application = getApplication();
  const recent = messages.attempt(() => bodyOf(api.recent.$get()));
  let opening = $state<string>();

  async function openExample(id: string): Promise<void> {
    opening = id;
    await application.openExample(id);
    opening = undefined;
  }

  function formatDate(iso: string): string {
    return new Date(iso).toLocaleDateString(undefined, { dateStyle: 'medium' });
  }
</script>

<main>
  <div class="page">
    <header class="row">
      <img src={icon} alt="" width="52" height="52" />
      <div class="grow">
        <h1>Subspace</h1>
        <p class="muted">
          Envelope models, partial least squares and dimension reduction, with no code to write.
        </p>
      </div>
      <ThemeButton />
    </header>

    <div class="row actions">
      <button class="button primary" onclick={() => application.importData()}>
        <Table size={15} /> Open a data file…
      </button>
      <button class="button" onclick={() => application.newProject()}>
        <FilePlus size={15} /> New project
      </button>
      <button class="button" onclick={() => application.openProject()}>
        <FolderOpen size={15} /> Open a project…
      </button>
      <span class="hint">Or drop a file here, or paste cells.</span>
    </div>

    <section class="stack" aria-labelledby="recent">
      <h2 id="recent" class="eyebrow">Recent projects</h2>
      {#await recent then projects}
        <ul class="card recent">
          {#each projects?.slice(0, MOST_RECENT) ?? [] as project (project.path)}
            <li>
              <button class="row" onclick={() => application.openRecent(project.path)}>
                <strong class="truncate">{project.name}</strong>
                <span class="grow truncate muted">
                  {project.untitled ? 'Kept by Subspace' : project.path}
                </span>
                <span class="hint">{formatDate(project.opened)}</span>
              </button>
            </li>
          {:else}
            <li class="none muted">None yet. Open a data file, or try an example below.</li>
          {/each}
        </ul>
      {/await}
    </section>

    <section class="stack" aria-labelledby="examples">
      <h2 id="examples" class="eyebrow">Examples</h2>
      <ul class="examples">
        {#each application.about.examples as example (example.id)}
          <li>
            <button class="card" disabled={opening !== undefined} onclick={() => openExample(example.id)}>
              <span class="method">{application.method(example.method)?.title}</span>
              <strong>{example.title}</strong>
              <span class="muted">{opening === example.id ? 'Opening…' : example.description}</span>
            </button>
          </li>
        {/each}
      </ul>
    </section>

    <p class="hint">Version {application.about.version}</p>
  </div>
</main>

<style>
  main {
    height: 100%;
    overflow: auto;
  }
  .page {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 30px;
    max-width: 880px;
    margin: 0 auto;
    padding: 10vh 28px 40px;
  }
  header {
    gap: 16px;
  }
  h1 {
    font-size: 26px;
    font-weight: 650;
    line-height: 1.2;
    letter-spacing: -0.02em;
  }
  header p {
    font-size: 14px;
  }
  strong {
    font-weight: 600;
  }
  .actions {
    flex-wrap: wrap;
  }
  .actions .button {
    height: 36px;
    padding: 0 16px;
  }
  .recent {
    padding: 4px;
  }
  .recent button,
  .none {
    width: 100%;
    gap: 14px;
    padding: 7px 12px;
    border-radius: var(--radius);
  }
  .recent button:hover {
    background: var(--hover);
  }
  .examples {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(250px, 1fr));
    gap: 12px;
  }
  .examples button {
    display: grid;
    align-content: start;
    gap: 3px;
    width: 100%;
    height: 100%;
    padding: 14px 16px;
  }
  .examples button:hover {
    border-color: var(--accent);
  }
  .examples strong {
    font-size: 14px;
  }
  .method {
    color: var(--accent);
    font-size: 12px;
    font-weight: 500;
  }
</style>
