<script lang="ts">
  import type { OptionInfo } from '../../src-shared/catalogue.ts';
  import Help from '../controls/Help.svelte';
  import HypothesisInput from './HypothesisInput.svelte';
  import NumberInput from './NumberInput.svelte';
  import TextInput from './TextInput.svelte';

  interface Props {
    option: OptionInfo;
    value: unknown;
    onchange: (value: unknown) => void;
  }
  const { option, value, onchange }: Props = $props();

  const id = $props.id();
  const { control } = $derived(option);
</script>

<div class="field">
  <label for={id}>{option.label} <i>{option.symbol}</i></label>
  <Help about={option.label} text={option.help} />
  {#if control.kind === 'number'}
    <NumberInput {id} {control} {value} usual={option.default} {onchange} />
  {:else if control.kind === 'choice'}
    <select {id} {value} onchange={({ currentTarget }) => onchange(currentTarget.value)}>
      {#each control.choices as choice (choice.value)}
        <option value={choice.value}>
          {choice.label}
        </option>
      {/each}
    </select>
  {:else if control.kind === 'switch'}
    <input
      {id}
      type="checkbox"
      checked={value === true}
      onchange={({ currentTarget }) => onchange(currentTarget.checked)}
    />
  {:else if control.kind === 'text'}
    <TextInput {id} {control} {value} usual={option.default} {onchange} />
  {:else}
    <HypothesisInput {id} {value} {onchange} />
  {/if}
</div>

<style>
  .field {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto 42%;
    align-items: center;
    gap: 3px 2px;
    min-height: 28px;
  }
  i {
    color: var(--muted);
  }
</style>
