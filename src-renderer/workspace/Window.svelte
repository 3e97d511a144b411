<script lang="ts">
  import { Tooltip } from 'bits-ui';
  import { untrack } from 'svelte';
  import Messages from '../controls/Messages.svelte';
  import ImportDialog from '../data/ImportDialog.svelte';
  import DropZone from '../files/DropZone.svelte';
  import ProjectFileDialog from '../files/ProjectFileDialog.svelte';
  import Manual from '../manual/Manual.svelte';
  import { type Application, setApplication } from '../state/application.svelte.ts';
  import Welcome from '../welcome/Welcome.svelte';
  import Workspace from './Workspace.svelte';

  const { application }: { application: Application } = $props();
  setApplication(untrack(() => application));
</script>

<svelte:head>
  <title>{application.project ? `${application.project.state.name} – Subspace` : 'Subspace'}</title>
</svelte:head>

<Tooltip.Provider>
  {#each application.project ? [application.project] : [] as project (project.handle)}
    <Workspace {project} />
    {#if application.importing}
      <ImportDialog
        {project}
        file={application.importing.file}
        onimported={application.importing.onimported ?? ((dataset) => project.showDataset(dataset))}
        onclose={() => (application.importing = undefined)}
      />
    {/if}
  {:else}
    <Welcome />
  {/each}
  {#if application.files.request}
    <ProjectFileDialog chooser={application.files} request={application.files.request} />
  {/if}
  {#if application.manualPage}
    <Manual page={application.manualPage} onclose={() => (application.manualPage = undefined)} />
  {/if}
  <DropZone onfile={(file) => application.importData(file)} />
  <Messages />
</Tooltip.Provider>
