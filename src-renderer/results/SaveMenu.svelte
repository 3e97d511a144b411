<script lang="ts">
  import { Download } from '@lucide/svelte';
  import type { ChartView, View } from '../../src-shared/views.ts';
  import Menu from '../controls/Menu.svelte';
  import { messages } from '../state/messages.svelte.ts';
  import { exportsOf } from './exports.ts';

  /** `shown` is the chart on screen, where the view holds several. */
  const { view, shown }: { view: View; shown?: ChartView } = $props();

  const items = $derived(
    exportsOf(view, shown).map(({ label, run }) => ({
      label,
      run: () => messages.attempt(async () => run()),
    })),
  );
</script>

<Menu label="Save or copy {view.title}" look="icon-button" {items}><Download size={14} /></Menu>
