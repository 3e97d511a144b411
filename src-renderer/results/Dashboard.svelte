<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { DatasetSummary } from '../../src-shared/dataset.ts';
  import {
    cautionsOf,
    dataFacts,
    inWindowWords,
    runFacts,
    sourceFacts,
    withOptionLabels,
  } from '../../src-shared/describe.ts';
  import type { Outcome } from '../../src-shared/project.ts';
  import Notice from '../controls/Notice.svelte';
  import { getApplication } from '../state/application.svelte.ts';
  import Figures from './Figures.svelte';
  import FoldedViews from './FoldedViews.svelte';

  interface Props {
    outcome: Outcome;
    sources: readonly DatasetSummary[];
    /** As the spec gave them. */
    options: Readonly<Record<string, unknown>>;
    children: Snippet;
  }
  const { outcome, sources, options, children }: Props = $props();

  const application = getApplication();
  const { dashboard, result } = $derived(outcome);
  const method = $derived(application.method(result.method));
  const methodOf = (id: string) => application.method(id);
  const facts = $derived([
    ...sourceFacts(sources),
    ...(method ? dataFacts(outcome, method) : []),
    ...runFacts(outcome, methodOf, options),
  ]);
</script>

<div class="stack dashboard">
  <div class="card">
    <p class="summary">{withOptionLabels(dashboard.summary, method?.options)}</p>
    <Figures figures={dashboard.figures} />
  </div>
  {#each cautionsOf(outcome) as warning, index (index)}<Notice tone="warning">
      {inWindowWords(warning, result.method, methodOf)}
    </Notice>{/each}
  {#if dashboard.notes?.length}
    <Notice tone="info">
      {#each dashboard.notes as note, index (index)}<p>{note}</p>{/each}
    </Notice>
  {/if}

  <FoldedViews views={dashboard.views} />

  <div class="card stack methods">
    <h3>Methods</h3>
    <p>{dashboard.methodsParagraph}</p>
    <dl class="facts">
      {#each facts as [label, value] (label)}
        <dt class="muted">{label}</dt>
        <dd>{value}</dd>
      {/each}
    </dl>
    <ul class="hint">
      {#each method?.citation ?? [] as reference (reference)}<li>{reference}</li>{/each}
    </ul>
  </div>
  {@render children()}
</div>

<style>
  .dashboard {
    max-width: 1240px;
    container-type: inline-size;
  }
  .summary {
    padding: 14px 18px;
    font-size: 15px;
    line-height: 1.5;
    border-bottom: 1px solid var(--line);
  }
  .methods {
    gap: 8px;
    padding: 14px 18px;
  }
  .facts {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 3px 18px;
    overflow-wrap: anywhere;
  }
</style>
