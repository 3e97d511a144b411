<script lang="ts">
  import type { ImportSettings } from '../../src-shared/dataset.ts';

  const DELIMITERS = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', ' ': 'Spaces' };
  const DECIMALS = { '.': 'Point (0.5)', ',': 'Comma (0,5)' };
  const ENCODINGS = {
    'utf-8': 'UTF-8',
    'utf-16le': 'UTF-16 LE',
    'utf-16be': 'UTF-16 BE',
    'windows-1252': 'Western',
    'windows-1250': 'Central European',
    'windows-1251': 'Cyrillic',
    macintosh: 'Mac Roman',
    shift_jis: 'Japanese',
    gb18030: 'Chinese',
  };

  let { settings = $bindable(), guessed }: { settings: ImportSettings; guessed: ImportSettings } = $props();

  const shown = $derived({ ...guessed, ...settings });

  function change(changes: ImportSettings): void {
    settings = { ...settings, ...changes };
  }

  function listOf(text: string): string[] {
    return text
      .split(';')
      .map((item) => item.trim())
      .filter(Boolean);
  }
</script>

{#snippet menu(label: string, key: 'delimiter' | 'decimal' | 'encoding', choices: Record<string, string>)}
  <label>
    <span class="hint">{label}</span>
    <select value={shown[key] ?? ''} onchange={({ currentTarget }) => change({ [key]: currentTarget.value })}>
      {#if shown[key] === undefined}<option value="" disabled>Not detected</option>{/if}
      {#each Object.entries(choices) as [value, name] (value)}<option {value}>{name}</option>{/each}
    </select>
  </label>
{/snippet}

{#snippet list(label: string, key: 'missing' | 'categorical', placeholder: string)}
  <label class="long">
    <span class="hint">{label}</span>
    <input
      {placeholder}
      value={shown[key]?.join('; ') ?? ''}
      onchange={({ currentTarget }) => change({ [key]: listOf(currentTarget.value) })}
    />
  </label>
{/snippet}

<div class="settings">
  {@render menu('Delimiter', 'delimiter', DELIMITERS)}
  {@render menu('Decimal mark', 'decimal', DECIMALS)}
  {@render menu('Encoding', 'encoding', ENCODINGS)}
  <label>
    <span class="hint">First row</span>
    <select
      value={shown.header ?? true}
      onchange={({ currentTarget }) => change({ header: currentTarget.selectedIndex === 0 })}
    >
      <option value={true}>Column names</option>
      <option value={false}>Data</option>
    </select>
  </label>
  <label>
    <span class="hint">Lines to skip</span>
    <input
      type="number"
      min="0"
      value={shown.skip ?? 0}
      onchange={({ currentTarget }) =>
        change({ skip: Math.max(Math.round(currentTarget.valueAsNumber) || 0, 0) })}
    />
  </label>
  {@render list('Missing values, besides NA and empty cells', 'missing', 'For example -99; unknown')}
  {@render list('Columns whose numbers are categories', 'categorical', 'For example site; batch')}
</div>

<style>
  .settings {
    display: grid;
    grid-template-columns: repeat(10, minmax(0, 1fr));
    gap: 8px 10px;
  }
  label {
    grid-column: span 2;
  }
  .long {
    grid-column: span 5;
  }
</style>
