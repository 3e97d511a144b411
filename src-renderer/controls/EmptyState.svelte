<script lang="ts">
  import type { Snippet } from 'svelte';
  import { adoptLostFocus } from './focus.ts';

  const { title, text, children }: { title: string; text: string; children?: Snippet } = $props();
</script>

<div class="empty">
  <h2 tabindex="-1" {@attach adoptLostFocus}>{title}</h2>
  <p class="muted">{text}</p>
  {@render children?.()}
</div>

<style>
  .empty {
    display: grid;
    flex: 1;
    place-content: center;
    justify-items: center;
    gap: 8px;
    padding: 48px 24px;
    text-align: center;
  }
  h2 {
    font-size: 16px;
  }
  p {
    max-width: 400px;
    margin-bottom: 6px;
  }
</style>
