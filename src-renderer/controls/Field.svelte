<script lang="ts">
  import type { Snippet } from 'svelte';

  /** `share` is its part of the row's width. */
  const { label, share = 1, children }: { label: string; share?: number; children: Snippet } = $props();
</script>

<label style:flex-grow={share}>
  <span class="hint truncate">{label}</span>
  {@render children()}
</label>

<style>
  label {
    flex-basis: 0;
    min-width: 0;
  }
</style>
