<script lang="ts">
  import { dataFacts, runFacts } from '../../src-shared/describe.ts';
  import type { Outcome } from '../../src-shared/project.ts';
  import { viewRuns } from '../../src-shared/views.ts';
  import Notice from '../controls/Notice.svelte';
  import { getApplication } from '../state/application.svelte.ts';
  import ArrayCard from './ArrayCard.svelte';
  import PlotCard from './PlotCard.svelte';
  import TableCard from './TableCard.svelte';

  const { outcome }: { outcome: Outcome } = $props();

  const application = getApplication();
  const { dashboard, result } = $derived(outcome);
  const method = $derived(application.method(result.method));
  const facts = $derived([...(method ? dataFacts(outcome, method) : []), ...runFacts(outcome)]);
</script>

<div class="stack dashboard">
  <div class="card">
    <p class="summary">{dashboard.summary}</p>
    <dl class="figures">
      {#each dashboard.figures as { label, value, note }, index (index)}
        <div>
          <dt class="hint">{label}</dt>
          <dd class="value">{value}</dd>
          {#if note}<dd class="hint">{note}</dd>{/if}
        </div>
      {/each}
    </dl>
  </div>
  {#each result.warnings as warning, index (index)}<Notice tone="warning">{warning}</Notice>{/each}

  {#each viewRuns(dashboard.views) as run ('table' in run ? run.table.id : run.plots[0].id)}
    {#if 'table' in run}
      <TableCard table={run.table} />
    {:else}
      <div class="plots">
        {#each run.plots as view (view.id)}{#if view.kind === 'array'}<ArrayCard {view} />{:else}<PlotCard
              {view}
            />{/if}{/each}
      </div>
    {/if}
  {/each}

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
  }
  .figures {
    display: flex;
    flex-wrap: wrap;
    gap: 10px 24px;
    padding: 12px 18px;
    border-top: 1px solid var(--line);
  }
  .figures div {
    flex: 1 0 auto;
  }
  .value {
    font-size: 20px;
    font-weight: 600;
    line-height: 1.3;
  }
  .plots {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    grid-auto-flow: dense;
    gap: 12px;
  }
  @container (min-width: 660px) {
    .plots {
      grid-template-columns: repeat(2, minmax(0, 1fr));
    }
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
