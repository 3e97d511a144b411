<script lang="ts">
  import type { ImportSettings, Preview } from '../../src-shared/dataset.ts';
  import { formatCount } from '../../src-shared/wording.ts';
  import Field from '../controls/Field.svelte';
  import { listOf, textOf } from './lists.ts';

  const DELIMITERS = { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', ' ': 'Spaces' };
  const DECIMALS = { '.': 'Point (0.5)', ',': 'Comma (0,5)' };
  const ENCODINGS = {
    'utf-8': 'UTF-8',
    'utf-16le': 'UTF-16 LE',
    'utf-16be': 'UTF-16 BE',
    'windows-1252': 'Western',
    'windows-1250': 'Central European',
    'windows-1251': 'Cyrillic',
    'windows-1253': 'Greek',
    'windows-1254': 'Turkish',
    macintosh: 'Mac Roman',
    shift_jis: 'Japanese',
    'euc-kr': 'Korean',
    gb18030: 'Chinese, simplified',
    big5: 'Chinese, traditional',
  };

  let { settings = $bindable(), preview }: { settings: ImportSettings; preview: Preview } = $props();

  const shown = $derived({ ...preview.settings, ...settings });
  const partKey = $derived(preview.format === 'workbook' ? 'sheet' : 'object');
  const hasLines = $derived(preview.format === 'delimited' || preview.format === 'workbook');

  function change(changes: ImportSettings): void {
    settings = { ...settings, ...changes };
  }
</script>

{#snippet menu(label: string, key: 'delimiter' | 'decimal' | 'encoding', choices: Record<string, string>)}
  <Field {label}>
    <select value={shown[key] ?? ''} onchange={({ currentTarget }) => change({ [key]: currentTarget.value })}>
      {#if shown[key] === undefined}<option value="" disabled>Not detected</option>{/if}
      {#each Object.entries(choices) as [value, name] (value)}<option {value}>{name}</option>{/each}
    </select>
  </Field>
{/snippet}

{#snippet count(label: string, key: 'skip' | 'skipEnd')}
  <Field {label}>
    <input
      type="number"
      min="0"
      value={shown[key] ?? 0}
      onchange={({ currentTarget }) =>
        change({ [key]: Math.max(Math.round(currentTarget.valueAsNumber) || 0, 0) })}
    />
  </Field>
{/snippet}

<div class="row">
  {#if preview.parts.some(Boolean)}
    <Field label={partKey === 'sheet' ? 'Sheet' : 'Object'}>
      <!-- What was set for one part says nothing about another. -->
      <select
        value={shown[partKey] ?? ''}
        onchange={({ currentTarget }) => (settings = { [partKey]: currentTarget.value })}
      >
        {#each preview.parts as part (part)}<option value={part}>{part || 'The whole file'}</option>{/each}
      </select>
    </Field>
  {/if}
  {#if preview.format === 'delimited'}
    {@render menu('Delimiter', 'delimiter', DELIMITERS)}
    {@render menu('Encoding', 'encoding', ENCODINGS)}
  {/if}
  {#if hasLines}
    {@render menu(
      preview.format === 'workbook' ? 'Decimal mark in text' : 'Decimal mark',
      'decimal',
      DECIMALS,
    )}
    <Field label="First row">
      <select
        value={shown.header ?? true}
        onchange={({ currentTarget }) => change({ header: currentTarget.selectedIndex === 0 })}
      >
        <option value={true}>Column names</option>
        <option value={false}>Data</option>
      </select>
    </Field>
    {@render count('Skip at the top', 'skip')}
    {@render count('Skip at the foot', 'skipEnd')}
  {/if}
  {#if preview.axes.length > 1}
    <Field label="Observations lie along">
      <select
        value={shown.observationAxis ?? 1}
        onchange={({ currentTarget }) => change({ observationAxis: currentTarget.selectedIndex + 1 })}
      >
        {#each preview.axes as length, k (k)}
          <option value={k + 1}>Axis {k + 1}, of length {formatCount(length)}</option>
        {/each}
      </select>
    </Field>
  {/if}
  <Field label="Further missing codes" share={1.2}>
    <input
      placeholder="Such as -99; 999"
      value={textOf(shown.missing)}
      onchange={({ currentTarget }) => change({ missing: listOf(currentTarget.value) })}
    />
  </Field>
</div>
