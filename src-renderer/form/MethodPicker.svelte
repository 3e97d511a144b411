<script lang="ts">
  import Modal from '../controls/Modal.svelte';
  import { getApplication } from '../state/application.svelte.ts';

  const { onpick, onclose }: { onpick: (method: string) => void; onclose: () => void } = $props();

  const groups = Map.groupBy(getApplication().about.methods, ({ group }) => group);
</script>

<Modal title="Choose a method" width={820} {onclose}>
  {#each groups as [group, methods] (group)}
    <h3 class="eyebrow">{group}</h3>
    <ul>
      {#each methods as { id, title, question } (id)}
        <li>
          <button type="button" class="card" onclick={() => onpick(id)}>
            <strong>{title}</strong>
            <span class="hint">{question}</span>
          </button>
        </li>
      {/each}
    </ul>
  {/each}
</Modal>

<style>
  h3 {
    margin: 4px 0 -6px;
  }
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(300px, 1fr));
    gap: 8px;
  }
  button {
    display: grid;
    align-content: start;
    gap: 2px;
    width: 100%;
    height: 100%;
    padding: 9px 12px;
  }
  button:hover {
    border-color: var(--accent);
  }
  strong {
    font-weight: 600;
  }
</style>
