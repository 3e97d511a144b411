<script lang="ts">
  import { messageOf } from '../src-shared/errors.ts';
  import EmptyState from './controls/EmptyState.svelte';
  import { Application } from './state/application.svelte.ts';
  import { theme } from './state/theme.svelte.ts';
  import Window from './workspace/Window.svelte';

  $effect(() => {
    document.documentElement.dataset.theme = theme.dark ? 'dark' : 'light';
  });
</script>

{#await Application.start() then application}
  <Window {application} />
{:catch error}
  <EmptyState title="Subspace could not start" text={messageOf(error)} />
{/await}
