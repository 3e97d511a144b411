<!-- Ties a result's views to its analysis: they store their settings there, and change its form. -->
<script lang="ts">
  import { type Snippet, untrack } from 'svelte';
  import { rowSeriesOf } from '../../src-shared/charts/points.ts';
  import type { AnalysisSummary, Overview } from '../../src-shared/project.ts';
  import { datasetsInRowOrder, rowSourceOf } from '../../src-shared/row-columns.ts';
  import type { ProjectSpec } from '../../src-shared/spec.ts';
  import type { View } from '../../src-shared/views.ts';
  import { projects } from '../client/api.ts';
  import { Explorer, setExplorer } from '../state/explorer.svelte.ts';
  import { messages } from '../state/messages.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import SelectionBar from './SelectionBar.svelte';
  import { ViewLoader } from './view-loader.ts';

  interface Props {
    project: ProjectView;
    analysis: AnalysisSummary;
    overview: Overview;
    /** The spec of the result, and that of the form. */
    fitted: ProjectSpec;
    spec: ProjectSpec;
    onchange: (spec: ProjectSpec) => void;
    children: Snippet;
  }
  const { project, analysis, overview, fitted, spec, onchange, children }: Props = $props();

  const { id } = untrack(() => analysis);
  const datasetsIn = ({ predict, ...rest }: ProjectSpec) => datasetsInRowOrder(rest, project.state.datasets);
  const used = $derived(datasetsIn(fitted));
  const loader = $derived(
    new ViewLoader(overview, (key) =>
      projects.analyses[':id'].column.$get({ ...project.target(id), query: { key } }),
    ),
  );

  function showsRows(view: View): boolean {
    switch (view.kind) {
      case 'table':
      case 'array':
      case 'heatmap':
        return false;
      case 'plot':
        return rowSeriesOf(view).length > 0;
      case 'choice':
        return view.choices.some(({ plot }) => showsRows(plot));
    }
  }

  function rerun(change: Partial<ProjectSpec>): void {
    onchange({ ...spec, ...change });
    project.run(id);
  }

  function exclude(rows: readonly number[]): void {
    const sources = used.map(rowSourceOf);
    if (!datasetsIn(spec).some((dataset) => sources.includes(rowSourceOf(dataset)))) {
      messages.error =
        'The form now uses other data than this result, so these rows are not its rows. Press Run, and select again.';
      return;
    }
    const excluded = new Set([...(spec.rows?.exclude ?? []), ...rows.toSorted((a, b) => a - b)]);
    rerun({ rows: { ...spec.rows, exclude: [...excluded] } });
    explorer.select([]);
  }

  const explorer = setExplorer(
    new Explorer(
      untrack(() => project),
      () => used,
      {
        settings: () => analysis.viewSettings,
        save: (view, change) => void project.changeView(id, view, change),
        viewsOfRows: () => overview.dashboard.views.filter(showsRows).map((view) => view.id),
        whole: (view) => loader.whole(view),
        rowCount: (view) => loader.rowCount(view),
        exclude,
        refit: (options) => rerun({ options: { ...spec.options, ...options } }),
      },
    ),
  );
</script>

{@render children()}
<div class:selecting={explorer.selected.size > 0}><SelectionBar /></div>

<style>
  .selecting {
    position: sticky;
    bottom: 0;
    flex: none;
    padding: 6px 20px 10px;
    background: var(--page);
  }
</style>
