<script lang="ts">
  import { messages } from '../state/messages.svelte.ts';
  import Modal from './Modal.svelte';
  import Notice from './Notice.svelte';
</script>

{#if messages.question}
  {@const { title, text, action, answer } = messages.question}
  <Modal
    {title}
    width={420}
    onclose={() => answer(false)}
    submit={{ label: action, run: () => answer(true) }}
  >
    <p>{text}</p>
  </Modal>
{/if}

{#if messages.error}
  <Modal title="That did not work" width={480} onclose={() => (messages.error = undefined)}>
    <Notice tone="error">{messages.error}</Notice>
  </Modal>
{/if}

{#if messages.warning}
  <Modal title="Check the file" width={480} onclose={() => (messages.warning = undefined)}>
    <Notice tone="warning">{messages.warning}</Notice>
  </Modal>
{/if}

{#if messages.clusterWarning}
  <Modal title="About the cluster" width={480} onclose={() => (messages.clusterWarning = undefined)}>
    <Notice tone="warning">{messages.clusterWarning}</Notice>
  </Modal>
{/if}
