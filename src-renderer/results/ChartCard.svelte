<script lang="ts">
  import { Maximize2, Palette, ZoomIn, ZoomOut } from '@lucide/svelte';
  import { type Snippet, untrack } from 'svelte';
  import { innerHeight } from 'svelte/reactivity/window';
  import { rowSeriesOf } from '../../src-shared/charts/points.ts';
  import { columnsWanted, componentsShown, shownChart } from '../../src-shared/shown-views.ts';
  import type { SettingsChange, ViewSettings } from '../../src-shared/view-settings.ts';
  import type { ChartView, View } from '../../src-shared/views.ts';
  import { sentences } from '../../src-shared/wording.ts';
  import Modal from '../controls/Modal.svelte';
  import Notice from '../controls/Notice.svelte';
  import { Awaiting } from '../state/awaited.svelte.ts';
  import { getExplorer } from '../state/explorer.svelte.ts';
  import ChartPicker from './ChartPicker.svelte';
  import ChartSurface from './ChartSurface.svelte';
  import RowStyle from './RowStyle.svelte';
  import SaveMenu from './SaveMenu.svelte';
  import SelectionBar from './SelectionBar.svelte';

  /** In pixels: what the enlarged chart leaves for its title, controls and caption. */
  const AROUND_ENLARGED = 270;

  interface Props {
    view: View;
    /** The chart of the view that is on show, as it was stored. */
    chart: ChartView;
    /** Follows the chart's own note. */
    note?: string;
    /** In pixels, in place of the usual one. */
    height?: number;
    /** Controls that choose that chart: beside the title, or below it. */
    beside?: Snippet;
    below?: Snippet;
  }
  const { view, chart, note, height, beside, below }: Props = $props();

  const explorer = getExplorer();
  // Through text, since every change to the project brings equal settings as new objects, which would redraw the chart.
  const settingsText = $derived(JSON.stringify(explorer.settings(view.id)));
  const settings = $derived(JSON.parse(settingsText) as ViewSettings);
  const shown = new Awaiting(() => {
    const [stored, wanted, names] = [chart, settings, columnsWanted(settings)];
    if (names.length === 0) return shownChart(stored, wanted);
    return untrack(() => explorer.columns(names)).then((columns) => shownChart(stored, wanted, columns));
  });
  const plot = $derived(shown.value);
  const caption = $derived(sentences(plot?.note, note));
  const ofRows = $derived(rowSeriesOf(chart));
  /** Without their shares of the variance, which the axes give. */
  const components = $derived(
    (chart.kind === 'plot' ? (chart.components ?? []) : []).map((name) => name.replace(/ \([\d.]+%\)$/, '')),
  );
  const pair = $derived(chart.kind === 'plot' ? componentsShown(chart, settings) : ([0, 1] as const));
  let [styling, enlarged, zooming] = $state([false, false, false]);
  let large = $state<ChartSurface>();

  const onchange = (change: SettingsChange): void => explorer.change(view.id, change);

  /** Picking the other axis' component swaps the two. */
  function pickComponent(side: number, picked: number): void {
    const other = picked === pair[1 - side] ? pair[side] : pair[1 - side];
    onchange({ components: side === 0 ? [picked, other] : [other, picked], zoom: null });
  }
</script>

{#snippet controls(withStyle: boolean)}
  {#if components.length > 2}
    {#each ['Across', 'Up'] as label, side (label)}
      <label class="row component">
        <span class="hint">{label}</span>
        <ChartPicker
          label="{label} in {view.title}"
          names={components}
          value={components[pair[side]]}
          onchange={(name) => pickComponent(side, components.indexOf(name))}
        />
      </label>
    {/each}
  {/if}
  {#if withStyle && ofRows.length > 0}
    <RowStyle
      {settings}
      {onchange}
      hasPoints={ofRows[0].mark === 'points'}
      hasScores={components.length > 0}
    />
  {/if}
{/snippet}

{#snippet showAll()}
  {#if settings.zoom}
    <button type="button" class="link-button" onclick={() => onchange({ zoom: null })}>Show all</button>
  {/if}
{/snippet}

<figure class="card">
  <div class="row heading">
    <h3 class="grow truncate" title={view.title}>{view.title}</h3>
    {@render showAll()}
    {@render beside?.()}
    {#if ofRows.length > 0}
      <button
        type="button"
        class="icon-button"
        aria-label="Colour and label {view.title}"
        title="Colour and label"
        aria-expanded={styling}
        onclick={() => (styling = !styling)}
      >
        <Palette size={14} />
      </button>
    {/if}
    <button
      type="button"
      class="icon-button"
      aria-label="Enlarge {view.title}"
      title="Enlarge"
      onclick={() => (enlarged = true)}
    >
      <Maximize2 size={14} />
    </button>
    <SaveMenu view={view === chart ? (plot ?? view) : view} shown={plot} />
  </div>
  {@render below?.()}
  <div class="controls">{@render controls(styling)}</div>
  {#if shown.failure}
    <Notice tone="error">{shown.failure}</Notice>
  {:else if plot}
    <ChartSurface {plot} {height} onzoom={(zoom) => onchange({ zoom })} />
  {/if}
  {#if caption}<figcaption class="hint">{caption}</figcaption>{/if}
</figure>

{#if enlarged && plot}
  <Modal title={view.title} width={1500} onclose={() => (enlarged = false)}>
    {@render below?.()}
    <div class="controls">
      {@render beside?.()}
      {@render controls(true)}
      <div class="row zoom">
        {@render showAll()}
        {#if ofRows.length > 0}
          <label class="row hint"><input type="checkbox" bind:checked={zooming} /> Drag to zoom</label>
        {:else}
          <span class="hint">Drag a box to zoom</span>
        {/if}
        <button
          type="button"
          class="icon-button"
          aria-label="Zoom in"
          title="Zoom in"
          onclick={() => large?.zoom(0.5)}
        >
          <ZoomIn size={15} />
        </button>
        <button
          type="button"
          class="icon-button"
          aria-label="Zoom out"
          title="Zoom out"
          disabled={!settings.zoom}
          onclick={() => large?.zoom(2)}
        >
          <ZoomOut size={15} />
        </button>
      </div>
    </div>
    <ChartSurface
      bind:this={large}
      {plot}
      {zooming}
      height={Math.max((innerHeight.current ?? 0) - AROUND_ENLARGED, 260)}
      onzoom={(zoom) => onchange({ zoom })}
    />
    <p class="hint">{caption}</p>
    <!-- The room is kept, so that the chart does not move when rows are selected. -->
    {#if ofRows.length > 0}<div class="selection"><SelectionBar /></div>{/if}
  </Modal>
{/if}

<style>
  figure {
    margin: 0;
    padding: 8px 10px 12px 14px;
  }
  .heading {
    gap: 2px;
    margin-bottom: 2px;
  }
  .controls {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 14px;
  }
  figure .controls:has(:global(label)) {
    margin-bottom: 6px;
  }
  label {
    gap: 4px;
  }
  .component {
    flex: 1 1 130px;
    min-width: 0;
    max-width: max-content;
  }
  .component :global(select) {
    min-width: 0;
  }
  .link-button {
    min-height: 24px;
    padding-inline: 6px;
  }
  .zoom {
    margin-left: auto;
  }
  .selection {
    min-height: 44px;
  }
</style>
