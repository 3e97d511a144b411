// Which plots a report shows, and which share a row of the page. The CSV export has the rest.
import { sliceCount, slicedModes, sliceOf } from '../../src-shared/array-slices.ts';
import { retitled, type Titles } from '../../src-shared/figure.ts';
import { type SettingsByView, settingsOf } from '../../src-shared/view-settings.ts';
import type { ArrayView, ChartView, ChoiceView, TableView, View } from '../../src-shared/views.ts';
import { formatCount, sentences } from '../../src-shared/wording.ts';
import { printedTable } from './printed-rows.ts';

/** Of a plot with a picker, up to this many choices are all printed. */
const MAX_CHOICES = 6;
const MAX_SLICES = 3;
/** Pickers whose every choice is printed, and those of pairs of axes, where one pair tells the story. */
const EVERY_CHOICE = ['Response', 'Output'];
const ONE_CHOICE = ['Components', 'Directions'];

export interface PrintedFigure {
  readonly title: string;
  readonly note: string;
  readonly panels: readonly { readonly name: string; readonly plot: ChartView; readonly note?: string }[];
}

/** One figure, or two of one narrow plot each. */
export type FigureRow = readonly PrintedFigure[];
export type PrintedItem = { readonly table: TableView } | { readonly row: FigureRow };

function single(plot: ChartView, ...notes: (string | false | undefined)[]): PrintedFigure {
  return { title: plot.title, note: sentences(plot.note, ...notes), panels: [{ name: plot.title, plot }] };
}

/** What all panels note is said once. */
function ofPanels({ title, note }: View, plots: readonly ChartView[]): PrintedFigure {
  const isShared = plots.every((plot) => plot.note === plots[0].note);
  const panels = plots.map((plot) => ({
    name: plot.title.startsWith(`${title}: `) ? plot.title.slice(title.length + 2) : plot.title,
    plot,
    note: isShared ? undefined : plot.note,
  }));
  return { title, panels, note: sentences(note, isShared && plots[0].note !== note && plots[0].note) };
}

function ofArray(view: ArrayView): PrintedFigure {
  const sliced = slicedModes(view);
  const count = sliceCount(view);
  if (sliced.length !== 1 || count > MAX_SLICES) {
    const rest = count > 1 && `This is one of ${formatCount(count)} slices; the CSV export has all.`;
    return single(sliceOf(view, view.initial), rest);
  }
  const slices = view.modes[sliced[0]].categories.map((_, at) =>
    sliceOf(view, view.initial.with(sliced[0], at)),
  );
  return ofPanels(view, slices);
}

function ofChoice(view: ChoiceView): PrintedFigure {
  const { choices, label, slider, initial = 0 } = view;
  const isFew = choices.length <= MAX_CHOICES && !ONE_CHOICE.includes(label);
  if (choices.length > 1 && !slider && (isFew || EVERY_CHOICE.includes(label))) {
    return ofPanels(
      view,
      choices.map(({ plot }) => plot),
    );
  }
  const { name, plot } = choices[initial] ?? choices[0];
  const rest =
    choices.length > 1 &&
    `This is one of ${formatCount(choices.length)} plots (${label}: ${name}); the CSV export has all.`;
  return single(plot, view.note, rest);
}

function figureOf(view: Exclude<View, TableView>): PrintedFigure {
  switch (view.kind) {
    case 'plot':
    case 'heatmap':
      return single(view);
    case 'choice':
      return ofChoice(view);
    case 'array':
      return ofArray(view);
  }
}

/** A figure may be exported without a title, but a report needs its headings. */
function withTitles(figure: PrintedFigure, titles: Titles = []): PrintedFigure {
  const panels = figure.panels.map((panel) => {
    const plot = retitled(panel.plot, titles);
    const isEdited = plot.title !== panel.plot.title && plot.title.trim() !== '';
    return isEdited
      ? { ...panel, name: plot.title, plot }
      : { ...panel, plot: { ...plot, title: panel.plot.title } };
  });
  return { ...figure, panels, title: panels.length === 1 ? panels[0].name : figure.title };
}

export function panelsAcross({ panels }: PrintedFigure): number {
  // Many panels that are wide only for their long names would fill pages.
  const { wide, x } = panels[0].plot;
  if (wide) return panels.length > 4 && (x.categories?.length ?? Infinity) <= 12 ? 2 : 1;
  return panels.length <= 2 || panels.length === 4 ? 2 : 3;
}

const isNarrow = ({ panels }: PrintedFigure): boolean => panels.length === 1 && !panels[0].plot.wide;

/** In the dashboard's order, except that a narrow plot moves up beside an earlier one that stands alone. */
export function printedItems(views: readonly View[], settings: SettingsByView = {}): PrintedItem[] {
  const items: PrintedItem[] = [];
  let open: PrintedFigure[] | undefined;
  for (const view of views) {
    switch (view.kind) {
      case 'table':
        items.push({ table: printedTable(view) });
        break;
      case 'plot':
      case 'heatmap':
      case 'choice':
      case 'array': {
        const figure = withTitles(figureOf(view), settingsOf(settings, view.id).titles);
        if (open && isNarrow(figure)) {
          open.push(figure);
          open = undefined;
        } else {
          const row = [figure];
          items.push({ row });
          if (isNarrow(figure)) open = row;
        }
        break;
      }
      default:
        view satisfies never;
    }
  }
  return items;
}
