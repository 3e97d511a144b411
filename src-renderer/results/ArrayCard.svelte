<script lang="ts">
  import { slicedModes, sliceOf } from '../../src-shared/array-slices.ts';
  import type { ArrayView } from '../../src-shared/views.ts';
  import ChartCard from './ChartCard.svelte';
  import ChartPicker from './ChartPicker.svelte';

  const { view }: { view: ArrayView } = $props();

  /** For each mode, the label of the chosen slice, so that the choice survives a new run. */
  const wanted = $state<(string | undefined)[]>([]);
  const positions = $derived(
    view.modes.map(({ categories }, k) => {
      const found = categories.findIndex((label) => label === wanted[k]);
      return found >= 0 ? found : view.initial[k];
    }),
  );
  const plot = $derived(sliceOf(view, positions));
</script>

<ChartCard {view} {plot} caption={view.note}>
  {#snippet below()}
    <div class="pickers">
      {#each slicedModes(view) as k (k)}
        {@const { label, categories } = view.modes[k]}
        <label class="row">
          <span class="hint">{label}</span>
          <ChartPicker
            label="{label} for {view.title}"
            names={categories}
            value={categories[positions[k]]}
            onchange={(category) => (wanted[k] = category)}
          />
        </label>
      {/each}
    </div>
  {/snippet}
</ChartCard>

<style>
  .pickers {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 14px;
    margin-bottom: 2px;
  }

  label {
    gap: 4px;
  }
</style>
