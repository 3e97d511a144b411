<script lang="ts">
  import Modal from '../controls/Modal.svelte';
  import { messages } from '../state/messages.svelte.ts';
  import './manual.css';

  /** `page` is a path under docs/. */
  const { page, onclose }: { page: string; onclose: () => void } = $props();

  let pages = $state.raw<Record<string, string>>({});
  let followed = $state.raw<string[]>([]);
  const shown = $derived(followed.at(-1) ?? page);

  void messages.attempt(async () => (pages = await (await fetch('/manual.json')).json()));

  function followLinks(article: HTMLElement): void {
    article.onclick = (event) => {
      const target = (event.target as HTMLElement).closest('a')?.dataset.page;
      if (!target) return;
      event.preventDefault();
      followed = [...followed, target];
    };
  }
</script>

<Modal title="Manual" width={860} {onclose}>
  {#if followed.length > 0}
    <div>
      <button type="button" class="button" onclick={() => (followed = followed.slice(0, -1))}>Back</button>
    </div>
  {/if}
  {#key shown}
    <!-- The pages are made from the docs by the build, and hold nothing of the user's. -->
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <article class="manual" aria-label="Page" tabindex="0" {@attach followLinks}>
      <!-- eslint-disable-next-line svelte/no-at-html-tags -->
      {@html pages[shown] ?? ''}
    </article>
  {/key}
</Modal>
