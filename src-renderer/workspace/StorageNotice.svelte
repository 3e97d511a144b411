<script lang="ts">
  import Notice from '../controls/Notice.svelte';
  import { getApplication } from '../state/application.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';

  const { project }: { project: ProjectView } = $props();

  const application = getApplication();
  const { displaced } = $derived(project.state);
</script>

{#if displaced}
  <Notice tone="error">
    <div class="row">
      <span class="grow">
        {displaced.problem}
        {displaced.inMemory
          ? 'Your work is held in memory only, and is lost if Subspace closes.'
          : "Nothing was lost: your work goes on in a copy in Subspace's own folder."}
      </span>
      <button class="button" onclick={() => application.saveAs(project)}>Save elsewhere…</button>
    </div>
  </Notice>
{/if}
