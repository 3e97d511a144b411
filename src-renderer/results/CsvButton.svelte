<script lang="ts">
  import { Download } from '@lucide/svelte';
  import { viewToCsv } from '../../src-shared/csv.ts';
  import type { View } from '../../src-shared/views.ts';
  import { download } from '../client/download.ts';

  const { view }: { view: View } = $props();
</script>

<button
  class="icon-button"
  aria-label="Save {view.title} as CSV"
  title="Save the numbers as CSV"
  onclick={() => download(new Blob([viewToCsv(view)], { type: 'text/csv' }), view.id, 'csv')}
>
  <Download size={14} />
</button>
