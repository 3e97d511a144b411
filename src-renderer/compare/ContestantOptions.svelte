<script lang="ts">
  import type { Contestant } from '../../src-shared/comparison.ts';
  import Modal from '../controls/Modal.svelte';
  import OptionField from '../form/OptionField.svelte';
  import { isShown, optionValue, withOption } from '../form/spec-edits.ts';
  import { getApplication } from '../state/application.svelte.ts';

  interface Props {
    contestant: Contestant;
    onchange: (changed: Contestant) => void;
    onclose: () => void;
  }
  const { contestant, onchange, onclose }: Props = $props();

  const application = getApplication();
  const method = $derived(application.method(contestant.method));
</script>

<Modal title="Options of {contestant.name ?? method?.title}" width={420} {onclose}>
  {#each method?.options.filter((option) => isShown(contestant, method, option)) ?? [] as option (option.key)}
    <OptionField
      {option}
      value={optionValue(contestant, option)}
      onchange={(value) => onchange(withOption(contestant, option, value))}
    />
  {:else}
    <p class="muted">This method has no options.</p>
  {/each}
</Modal>
