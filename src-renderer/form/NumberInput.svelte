<script lang="ts">
  import { untrack } from 'svelte';
  import { describeControl, type NumberControl } from '../../src-shared/catalogue.ts';
  import { isInRange, parseTyped } from './typed-values.ts';

  interface Props {
    id: string;
    control: NumberControl;
    value: unknown;
    /** What an empty box means. */
    usual: unknown;
    onchange: (value: unknown) => void;
  }

  const { id, control, value, usual, onchange }: Props = $props();

  let text = $state(untrack(() => (value === 'auto' ? '' : String(value))));
  const typed = $derived(text.trim() === '' ? usual : parseTyped(text, control));
  const problem = $derived(isInRange(typed, control) ? '' : `Enter ${describeControl(control)}.`);
</script>

<input
  {id}
  inputmode={control.integer ? 'numeric' : 'decimal'}
  autocomplete="off"
  placeholder={usual === 'auto' ? 'Automatic' : String(usual)}
  aria-invalid={problem !== ''}
  aria-describedby="{id}-problem"
  value={text}
  oninput={({ currentTarget }) => {
    text = currentTarget.value;
    onchange(typed);
  }}
  {@attach (input) => input.setCustomValidity(problem)}
/>
<p id="{id}-problem" hidden={problem === ''}>{problem}</p>

<style>
  p {
    grid-column: 1 / -1;
    color: var(--danger);
    font-size: 12px;
  }
</style>
