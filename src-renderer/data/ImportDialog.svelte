<script lang="ts">
  import type { ImportSettings, Preview } from '../../src-shared/dataset.ts';
  import { messageOf } from '../../src-shared/errors.ts';
  import { api, bodyOf, projects } from '../client/api.ts';
  import Modal from '../controls/Modal.svelte';
  import Notice from '../controls/Notice.svelte';
  import type { ChosenFile } from '../files/chooser.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import CellTable from './CellTable.svelte';
  import { describeSize } from './size.ts';
  import TextSettings from './TextSettings.svelte';

  const { project, file, onclose }: { project: ProjectView; file: ChosenFile; onclose: () => void } =
    $props();

  /** Only what the user has changed; the rest is guessed afresh each time. */
  let settings = $state.raw<ImportSettings>({});
  let preview = $state.raw<Preview>();
  let failure = $state<string>();
  let busy = $state<string>();

  $effect(() => {
    let superseded = false;
    busy = 'Reading…';
    void bodyOf(api.files.preview.$post({ json: { ticket: file.ticket, settings } }))
      .then(
        (read) => ({ read, error: undefined }),
        (error: unknown) => ({ read: undefined, error: messageOf(error) }),
      )
      .then(({ read, error }) => {
        if (!superseded) [preview, failure, busy] = [read, error, undefined];
      });
    return () => (superseded = true);
  });

  async function importFile(): Promise<void> {
    busy = 'Importing…';
    try {
      const { id } = await bodyOf(
        projects.datasets.$post({
          param: { project: project.handle },
          json: { ticket: file.ticket, settings },
        }),
      );
      project.showDataset(id);
      onclose();
    } catch (error) {
      [failure, busy] = [messageOf(error), undefined];
    }
  }
</script>

<Modal
  title="Import {file.name}"
  width={940}
  {onclose}
  status={busy ?? (preview && describeSize(preview))}
  submit={{ label: 'Import', disabled: !preview || busy !== undefined, run: importFile }}
>
  {#if preview ? preview.format === 'delimited' : failure && !file.name.endsWith('.npy')}
    <TextSettings bind:settings guessed={preview?.settings ?? {}} />
  {/if}
  {#if failure}<Notice tone="error">{failure}</Notice>{/if}
  {#each preview?.problems ?? [] as problem (problem)}<Notice tone="warning">{problem}</Notice>{/each}
  {#each preview?.notices ?? [] as notice (notice)}<Notice tone="info">{notice}</Notice>{/each}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="card preview" role="region" aria-label="Preview" tabindex="0">
    {#if preview}<CellTable columns={preview.columns} />{/if}
  </div>
</Modal>

<style>
  .preview {
    height: min(340px, 45vh);
    overflow: auto;
  }
</style>
