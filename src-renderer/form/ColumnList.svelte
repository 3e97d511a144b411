<script lang="ts">
  import { Check } from '@lucide/svelte';
  import { visibleRows } from '../controls/visible-rows.ts';
  import type { ColumnChoice } from './column-choices.ts';

  const ROW_HEIGHT = 27;

  interface Props {
    choices: readonly ColumnChoice[];
    /** Positions in the dataset. */
    selected: ReadonlySet<number>;
    onselect: (choices: readonly ColumnChoice[], on: boolean) => void;
  }

  const { choices, selected, onselect }: Props = $props();

  const id = $props.id();
  let list: HTMLElement;
  let [scrollTop, height, active] = $state([0, 0, 0]);
  /** Where a range begins: the row last toggled. */
  let anchor: number | undefined;
  const { first, end } = $derived(visibleRows(choices.length, ROW_HEIGHT, scrollTop, height));

  function toggle(index: number, extend: boolean): void {
    const from = extend ? (anchor ?? index) : index;
    onselect(
      choices.slice(Math.min(from, index), Math.max(from, index) + 1),
      !selected.has(choices[index].position),
    );
    anchor = active = index;
  }

  function moveTo(index: number, extend: boolean): void {
    const target = Math.min(Math.max(index, 0), choices.length - 1);
    if (extend) onselect(choices.slice(Math.min(active, target), Math.max(active, target) + 1), true);
    active = target;
    list.scrollTop = Math.min(
      Math.max(list.scrollTop, (active + 1) * ROW_HEIGHT - height),
      active * ROW_HEIGHT,
    );
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter') {
      event.preventDefault();
      return list.closest('form')?.requestSubmit();
    }
    const page = Math.floor(height / ROW_HEIGHT);
    const steps: Partial<Record<string, number>> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
    };
    const step = steps[event.key];
    if (choices.length === 0 || (step === undefined && event.key !== ' ')) return;
    event.preventDefault();
    if (step === undefined) toggle(active, event.shiftKey);
    else moveTo(active + step, event.shiftKey);
  }
</script>

<div
  class="card list"
  role="listbox"
  aria-label="Columns"
  aria-multiselectable="true"
  aria-activedescendant={active >= first && active < end ? `${id}-${active}` : undefined}
  tabindex="0"
  bind:this={list}
  bind:clientHeight={height}
  onscroll={() => (scrollTop = list.scrollTop)}
  {onkeydown}
>
  <div style:height="{choices.length * ROW_HEIGHT}px" style:padding-top="{first * ROW_HEIGHT}px">
    {#each choices.slice(first, end) as { position, name, detail, available }, offset (position)}
      <!-- The list handles the keyboard and keeps the focus. -->
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
      <div
        id="{id}-{first + offset}"
        class="row"
        class:active={first + offset === active}
        style:height="{ROW_HEIGHT}px"
        role="option"
        aria-selected={selected.has(position)}
        aria-disabled={!available}
        onclick={(event) => toggle(first + offset, event.shiftKey)}
      >
        <span class="tick">
          {#if selected.has(position)}<Check size={12} strokeWidth={3} />{/if}
        </span>
        <span class="grow truncate">{name}</span>
        <span class="hint">{detail}</span>
      </div>
    {:else}
      <p class="muted">No column matches.</p>
    {/each}
  </div>
</div>

<style>
  .list {
    height: min(330px, 45vh);
    overflow-y: auto;
    overflow-anchor: none;
    user-select: none;
  }
  .row {
    padding: 0 10px;
    cursor: pointer;
  }
  p {
    padding: 8px 10px;
  }
  .row:hover,
  .list:focus-visible .active {
    background: var(--hover);
  }
  [aria-disabled='true'] {
    color: var(--muted);
    cursor: default;
  }
  .tick {
    display: grid;
    place-content: center;
    width: 15px;
    height: 15px;
    border: 1px solid var(--line-strong);
    border-radius: 4px;
  }
  [aria-disabled='true'] .tick {
    border-style: dashed;
  }
  [aria-selected='true'] .tick {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
