<script lang="ts">
  import { untrack } from 'svelte';
  import { matrixText, parseMatrix } from './typed-values.ts';

  const MATRICES = {
    L: 'Identity, or one column per predictor',
    R: 'Identity, or one row per response',
    A: 'Zero',
  };

  const { id, value, onchange }: { id: string; value: unknown; onchange: (value: unknown) => void } =
    $props();

  const texts = $state(
    untrack(() =>
      Object.fromEntries(
        Object.keys(MATRICES).map((key) => [
          key,
          matrixText((value as Record<string, unknown> | null)?.[key]),
        ]),
      ),
    ),
  );

  function hypothesis(): Record<string, unknown> {
    const matrices = Object.entries(texts).map(([key, text]) => [key, parseMatrix(text)]);
    return Object.fromEntries(matrices.filter(([, rows]) => rows));
  }

  function edit(key: string, text: string): void {
    texts[key] = text;
    onchange(hypothesis());
  }
</script>

<input
  {id}
  type="checkbox"
  checked={value !== null}
  onchange={({ currentTarget }) => onchange(currentTarget.checked ? hypothesis() : null)}
/>
{#if value !== null}
  <div class="matrices">
    {#each Object.entries(MATRICES) as [key, placeholder] (key)}
      <label class="row">
        <i>{key}</i>
        <textarea
          {placeholder}
          spellcheck="false"
          value={texts[key]}
          oninput={({ currentTarget }) => edit(key, currentTarget.value)}></textarea>
      </label>
    {/each}
    <p class="hint">One row per line, with spaces between the numbers.</p>
  </div>
{/if}

<style>
  .matrices {
    display: grid;
    grid-column: 1 / -1;
    gap: 5px;
  }
  i {
    width: 12px;
  }
</style>
