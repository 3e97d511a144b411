<script lang="ts">
  import { Moon, Sun } from '@lucide/svelte';
  import { theme } from '../state/theme.svelte.ts';

  const label = $derived(theme.dark ? 'Switch to the light theme' : 'Switch to the dark theme');
</script>

<button class="icon-button" aria-label={label} title={label} onclick={() => theme.toggle()}>
  {#if theme.dark}<Sun size={16} />{:else}<Moon size={16} />{/if}
</button>
