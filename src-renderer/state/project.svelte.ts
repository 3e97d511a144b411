import type { MethodInfo } from '../../src-shared/catalogue.ts';
import { COMPARISON_ID } from '../../src-shared/comparison.ts';
import type { ColumnInfo, DatasetSummary } from '../../src-shared/dataset.ts';
import type {
  AnalysisEdits,
  AnalysisSummary,
  ProjectEvent,
  ProjectState,
  TimedProgress,
  WindowCommand,
} from '../../src-shared/project.ts';
import { type ProjectSpec, sameSpec } from '../../src-shared/spec.ts';
import type { SettingsChange } from '../../src-shared/view-settings.ts';
import type { PlotView } from '../../src-shared/views.ts';
import { bodyOf, projects, watchProject } from '../client/api.ts';
import { GpuLender } from '../client/gpu.ts';
import { messages } from './messages.svelte.ts';

type Selection = { readonly dataset: string } | { readonly analysis: number };

interface SelectedRows {
  /** Whose rows they are: see `rowSourceOf`. */
  readonly sources: readonly string[];
  readonly rows: ReadonlySet<number>;
  readonly nameOf?: (row: number) => string | undefined;
}

/** The window's view of one open project. The host owns the state and streams every change here. */
export class ProjectView {
  readonly handle: string;
  state: ProjectState;
  progress = $state<Record<number, TimedProgress | undefined>>({});
  /** Of the running fits that show one. */
  curves = $state.raw<Record<number, PlotView | undefined>>({});
  selection = $state.raw<Selection>();
  /** They show in every view of the same rows. */
  selectedRows = $state.raw<SelectedRows>();
  /** The dataset last looked at, which a new analysis starts from. */
  lastDataset = $state<string>();
  /** The analysis that this window has just made, until its form has taken the focus. */
  justAdded = $state<number>();
  connected = $state(true);
  readonly #gpu: GpuLender;
  readonly #watching: AbortController;
  readonly #columns: Record<string, Promise<ColumnInfo[]>> = {};
  readonly #commands: Partial<Record<WindowCommand, () => unknown>> = {};
  /** The form's latest edit, until the host has echoed it. */
  #unechoed?: { readonly id: number; readonly spec: ProjectSpec };
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(state: ProjectState, watching: AbortController) {
    this.handle = state.handle;
    this.state = $state.raw(state);
    this.#watching = watching;
    this.#gpu = new GpuLender(state.handle);
  }

  /** Resolves once the project's state has arrived. */
  static connect(handle: string): Promise<ProjectView> {
    const watching = new AbortController();
    let view: ProjectView | undefined;
    return new Promise((resolve, reject) => {
      const watch = watchProject(handle, watching.signal, (event) => {
        if (view) view.#receive(event);
        else if (event.type === 'state') resolve((view = new ProjectView(event.state, watching)));
      });
      void watch.catch(reject).finally(() => view && (view.connected = false));
    });
  }

  #receive(event: ProjectEvent): void {
    if (event.type === 'progress') this.progress[event.analysis] = event.progress;
    else if (event.type === 'curve') this.curves = { ...this.curves, [event.analysis]: event.curve };
    else if (event.type === 'gpu-call') void this.#gpu.answer(event.analysis, event.run);
    else if (event.type === 'cluster-warning') messages.clusterWarning = event.text;
    else if (event.type === 'command') this.#obey(event.command);
    else this.#adopt(event.state);
  }

  /** The native menu leaves the focus where it is, so a field is told to hand in what has been typed. */
  #obey(command: WindowCommand): void {
    if (command === 'run' || command === 'compare') {
      document.activeElement?.dispatchEvent(new FocusEvent('blur'));
    }
    this.#commands[command]?.();
  }

  #adopt(state: ProjectState): void {
    const running = state.analyses.filter(({ status }) => status === 'running').map(({ id }) => id);
    for (const { id } of this.state.analyses) {
      if (running.includes(id)) continue;
      this.progress[id] = undefined;
      this.curves = { ...this.curves, [id]: undefined };
      this.#gpu.release(id);
    }
    const sent = this.#unechoed;
    if (state.analyses.some(({ id, spec }) => id === sent?.id && sameSpec(spec, sent.spec))) {
      this.#unechoed = undefined;
    }
    this.state = state;
  }

  /** What the main panes show: the selection while it exists, else the latest analysis or dataset. */
  get current(): { analysis?: AnalysisSummary; dataset?: DatasetSummary } {
    const { selection } = this;
    const { analyses, datasets } = this.state;
    const dataset = selection && 'dataset' in selection ? this.dataset(selection.dataset) : undefined;
    if (dataset) return { dataset };
    const chosen =
      selection && 'analysis' in selection ? analyses.find(({ id }) => id === selection.analysis) : undefined;
    const analysis = chosen ?? analyses.at(-1);
    return analysis ? { analysis } : { dataset: datasets.at(-1) };
  }

  /** Lets the pane that owns an action answer the native menu. Returns the function that withdraws it, for an effect. */
  onCommand(command: WindowCommand, action: () => unknown): () => void {
    this.#commands[command] = action;
    return () => {
      if (this.#commands[command] === action) this.#commands[command] = undefined;
    };
  }

  dataset(id: string | undefined): DatasetSummary | undefined {
    return this.state.datasets.find((dataset) => dataset.id === id);
  }

  showDataset(dataset: string): void {
    this.selection = { dataset };
    this.lastDataset = dataset;
  }

  /** Datasets never change, so their columns are fetched once. */
  columns(dataset: string): Promise<ColumnInfo[]> {
    return (this.#columns[dataset] ??= bodyOf(
      projects.datasets[':dataset'].columns.$get({ param: { project: this.handle, dataset } }),
    ));
  }

  /** A value for each row of the dataset's source; NaN where a filter left the row out. */
  sourceColumn(dataset: string, position: number): Promise<Float64Array> {
    return projects.datasets[':dataset']['source-column']
      .$get({ param: { project: this.handle, dataset }, query: { position: String(position) } })
      .then(async (reply) => new Float64Array(await reply.arrayBuffer()));
  }

  target(id: number): { param: { project: string; id: string } } {
    return { param: { project: this.handle, id: String(id) } };
  }

  /** Changes go out one at a time, so that Run always follows the edits made before it. */
  inTurn<Value>(request: () => Promise<Value>): Promise<Value | undefined> {
    const done = this.#queue.then(() => messages.attempt(request));
    this.#queue = done;
    return done;
  }

  async #select(request: () => Promise<{ id: number }>): Promise<void> {
    const created = await this.inTurn(request);
    if (!created) return;
    this.selection = { analysis: created.id };
    this.justAdded = created.id;
  }

  addAnalysis(method: string, start: Partial<ProjectSpec> = {}): Promise<void> {
    const json: ProjectSpec = { inputs: {}, options: {}, seed: 1, ...start, method };
    return this.#select(() => bodyOf(projects.analyses.$post({ param: { project: this.handle }, json })));
  }

  /** Starts from the analysis on show, if it is of one method. */
  addComparison(methods: readonly MethodInfo[]): Promise<void> {
    const { id, name, spec: stored } = this.current.analysis ?? {};
    const spec = this.#unechoed && this.#unechoed.id === id ? this.#unechoed.spec : stored;
    if (!spec?.inputs.y || spec.method === COMPARISON_ID) return this.addAnalysis(COMPARISON_ID);
    const { roles = [] } = methods.find((method) => method.id === spec.method) ?? {};
    const isValidation = (key: string): boolean => roles.some((role) => role.key === key && role.validation);
    const inputs = Object.fromEntries(Object.entries(spec.inputs).filter(([key]) => !isValidation(key)));
    return this.addAnalysis(COMPARISON_ID, {
      inputs,
      rows: spec.rows,
      seed: spec.seed,
      options: { methods: [{ method: spec.method, options: spec.options, name }] },
    });
  }

  travel(direction: 'undo' | 'redo'): void {
    this.#unechoed = undefined;
    void this.inTurn(() => projects.history.$post({ param: { project: this.handle }, json: { direction } }));
  }

  duplicate(id: number): Promise<void> {
    return this.#select(() => bodyOf(projects.analyses[':id'].duplicate.$post(this.target(id))));
  }

  edit(id: number, json: AnalysisEdits): void {
    if (json.spec) this.#unechoed = { id, spec: json.spec };
    void this.inTurn(() => projects.analyses[':id'].$patch({ ...this.target(id), json }));
  }

  /** It is not a step of the history, and the result stays up to date. */
  changeView(id: number, view: string, change: SettingsChange): Promise<unknown> {
    return this.inTurn(() =>
      projects.analyses[':id']['view-settings'].$patch({ ...this.target(id), json: { view, change } }),
    );
  }

  changeDatasetView(dataset: string, view: string, change: SettingsChange): void {
    const param = { project: this.handle, dataset };
    void this.inTurn(() =>
      projects.datasets[':dataset']['view-settings'].$patch({ param, json: { view, change } }),
    );
  }

  run(id: number): void {
    void this.inTurn(() => projects.analyses[':id'].run.$post(this.target(id)));
  }

  cancel(id: number): void {
    void this.inTurn(() => projects.analyses[':id'].cancel.$post(this.target(id)));
  }

  stop(id: number): void {
    void this.inTurn(() => projects.analyses[':id'].stop.$post(this.target(id)));
  }

  async addScores(id: number): Promise<void> {
    const added = await this.inTurn(() => bodyOf(projects.analyses[':id'].scores.$post(this.target(id))));
    if (added) this.showDataset(added.id);
  }

  removeAnalysis(id: number): void {
    void this.inTurn(() => projects.analyses[':id'].$delete(this.target(id)));
  }

  removeDataset(dataset: string): void {
    void this.inTurn(() =>
      projects.datasets[':dataset'].$delete({ param: { project: this.handle, dataset } }),
    );
  }

  async leave(): Promise<void> {
    if (this.connected) await this.inTurn(() => projects.leave.$post({ param: { project: this.handle } }));
    this.#watching.abort();
    this.#gpu.releaseAll();
  }
}
