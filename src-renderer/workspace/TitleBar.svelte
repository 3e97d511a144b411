<script lang="ts">
  import { Check, ChevronDown, FileText } from '@lucide/svelte';
  import icon from '../../assets/icon.svg';
  import Menu from '../controls/Menu.svelte';
  import ThemeButton from '../controls/ThemeButton.svelte';
  import { getApplication } from '../state/application.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import HistoryButtons from './HistoryButtons.svelte';
  import ReportDialog from './ReportDialog.svelte';

  const { project }: { project: ProjectView } = $props();

  const application = getApplication();
  const items = [
    { label: 'New project', run: () => application.newProject() },
    { label: 'Open a project…', run: () => application.openProject() },
    { label: 'Save as…', run: () => application.saveAs(project) },
    { label: 'Close', run: () => application.goHome() },
  ];
  const hasResults = $derived(project.state.analyses.some(({ fitted }) => fitted));
  let reporting = $state(false);

  $effect(() => project.onCommand('report', () => (reporting = hasResults)));
</script>

<header class="row">
  <button
    class="icon-button"
    aria-label="Welcome screen"
    title="Welcome screen"
    onclick={() => application.goHome()}
  >
    <img src={icon} alt="" width="22" height="22" />
  </button>
  <h1 class="truncate">{project.state.name}</h1>
  <Menu label="Project menu" look="icon-button" {items}><ChevronDown size={15} /></Menu>
  <HistoryButtons {project} />
  <span class="grow"></span>
  {#if !project.state.displaced}
    <span class="row hint saved" title={project.state.path}>
      <Check size={13} />
      {project.state.untitled ? 'Kept by Subspace as you work' : 'Saved as you work'}
    </span>
  {/if}
  {#if project.state.untitled}
    <button class="button" onclick={() => application.saveAs(project)}>Save as…</button>
  {/if}
  <button class="button" disabled={!hasResults} onclick={() => (reporting = true)}>
    <FileText size={14} /> Report…
  </button>
  <ThemeButton />
</header>

{#if reporting}<ReportDialog {project} onclose={() => (reporting = false)} />{/if}

<style>
  header {
    flex: none;
    height: 46px;
    padding: 0 12px;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  h1 {
    font-size: 14px;
    font-weight: 600;
  }
  .saved {
    gap: 4px;
    white-space: nowrap;
  }
  @media (max-width: 760px) {
    .saved {
      display: none;
    }
  }
</style>
