// Results as data. The screen, the PDF, the CSV files and the terminal are all drawn from these, so they agree.
// They are schemas as well as types because views are stored in project files, which may come from anyone.
import * as z from 'zod';
import { zoomSchema } from './view-settings.ts';

const maybeNumber = z.number().nullable();
const cell = z.union([z.string(), z.number(), z.null()]);
const cellFormat = z.enum(['text', 'integer', 'number', 'fixed', 'percent', 'p']);

const heading = {
  /** Unique in its dashboard; it names the CSV file. */
  id: z.string(),
  title: z.string(),
  /** How to read the view, in a sentence or two. */
  note: z.string().optional(),
};

const table = z.object({
  ...heading,
  kind: z.literal('table'),
  /** A `mark`, such as †, follows the printed label and points to the note. The CSV has the label alone. */
  columns: z.array(
    z.object({ label: z.string(), format: cellFormat.optional(), mark: z.string().optional() }),
  ),
  /** How many leading columns identify a row; they repeat when a wide table is split. */
  labelColumns: z.int().min(0),
  rows: z.array(z.array(cell)),
  markedRow: z.int().optional(),
  /** Rows per observation and the like: folded away on screen, and left to the CSV by the PDF and the terminal. */
  detail: z.boolean().optional(),
});

const axis = z.object({
  label: z.string(),
  scale: z.enum(['linear', 'log', 'integer']).optional(),
  /** Makes the axis categorical: a coordinate is then a position in this list. */
  categories: z.array(z.string()).optional(),
  /** On a numeric axis of positions: what each whole number is called. */
  names: z.array(z.string()).optional(),
  /** Where the axis begins and ends, in place of the next round numbers. */
  ends: z.tuple([z.number(), z.number()]).optional(),
  percent: z.boolean().optional(),
  includeZero: z.boolean().optional(),
});

const series = z.object({
  name: z.string(),
  /**
   * A `reference` is a dashed grey line and an `ellipse` a thin one; the legend leaves both out. `curves` are a line
   * for each of `rows` and `labels`: they share `x`, and `y` holds one after the other.
   */
  mark: z.enum(['points', 'line', 'line-points', 'bars', 'reference', 'ellipse', 'curves']),
  x: z.array(z.number()),
  /** null leaves a gap. */
  y: z.array(maybeNumber),
  /** An interval around each y: whiskers on points, a band around a line. */
  lower: z.array(maybeNumber).optional(),
  upper: z.array(maybeNumber).optional(),
  /** A narrower interval that rests on a further assumption, which `name` states: a thick bar, or a darker band. */
  inner: z.object({ name: z.string(), lower: z.array(maybeNumber), upper: z.array(maybeNumber) }).optional(),
  /** What each point is, for its tooltip and the CSV. */
  labels: z.array(z.string()).optional(),
  /** Where each point is a row of the analysis' own data: its number in the source, from 1. */
  rows: z.array(z.int()).optional(),
  /** Position in the palette; by default, the series' own position. */
  color: z.int().min(0).optional(),
  /** In place of `color`: a place on the scale of ordered colours, from 0 to 1. */
  shade: z.number().min(0).max(1).optional(),
  /** Position among the shapes of points; by default, the series' position among those with points. */
  shape: z.int().min(0).optional(),
  /** Lines that may coincide stay visible through different strokes. */
  stroke: z.enum(['solid', 'broad', 'dashed', 'dotted']).optional(),
  /** For each of the plot's `components`, the points' scores. */
  scores: z.array(z.array(z.number())).optional(),
});

const plot = z.object({
  ...heading,
  kind: z.literal('plot'),
  x: axis,
  y: axis,
  series: z.array(series),
  /** Lines across the plot at a value of one axis. One that belongs to a series, by its position, takes its colour. */
  guides: z
    .array(
      z.object({
        axis: z.enum(['x', 'y']),
        at: z.number(),
        label: z.string().optional(),
        series: z.int().min(0).optional(),
      }),
    )
    .optional(),
  /** Makes it a score plot, which can show any pair of these axes. As stored, it shows the first two. */
  components: z.array(z.string()).min(2).optional(),
  /** The title of the legend. */
  legend: z.string().optional(),
  /** Text beside points. */
  tags: z.array(z.object({ x: z.number(), y: z.number(), text: z.string() })).optional(),
  /** The part that is shown, in the coordinates that are drawn. */
  zoom: zoomSchema.optional(),
  /** One unit is equally long on both axes, so that angles are true. */
  equalScales: z.boolean().optional(),
  /** Takes the full width of the page. */
  wide: z.boolean().optional(),
});

const categoryAxis = z.object({ label: z.string(), categories: z.array(z.string()) });

const heatmap = z.object({
  ...heading,
  kind: z.literal('heatmap'),
  x: categoryAxis,
  y: categoryAxis,
  /** One list for each category of y; null leaves a cell blank. */
  values: z.array(z.array(maybeNumber)),
  valueLabel: z.string(),
  /** A diverging scale is centred on zero. */
  scale: z.enum(['diverging', 'sequential']),
  /** The ends of the scale, so that several maps can share one; by default, those of the values. */
  bounds: z.tuple([z.number(), z.number()]).optional(),
  marked: z.object({ row: z.int(), column: z.int() }).optional(),
  /** A second cell of note, outlined in dashes. */
  hinted: z.object({ row: z.int(), column: z.int() }).optional(),
  /** The first and the last positions that are shown. */
  zoom: zoomSchema.optional(),
  /** Square cells, as for an image. */
  equalScales: z.boolean().optional(),
  wide: z.boolean().optional(),
});

const chart = z.discriminatedUnion('kind', [plot, heatmap]);

/** One chart out of several alike, such as one for each response. A chart's own note is shown with it. */
const choice = z.object({
  ...heading,
  kind: z.literal('choice'),
  label: z.string(),
  /** With a choice's `options`, a new run would make it the fitted one. */
  choices: z
    .array(z.object({ name: z.string(), plot: chart, options: z.record(z.string(), z.unknown()).optional() }))
    .min(1),
  /** The choices are ordered steps, picked with a slider. */
  slider: z.boolean().optional(),
  /** The position of the choice that is shown first, and printed; 0 when absent. */
  initial: z.int().min(0).optional(),
});

/** An array of any order, shown as a heat map of two modes with a picker for each of the others. */
const array = z
  .object({
    ...heatmap.omit({ kind: true, x: true, y: true, values: true }).shape,
    kind: z.literal('array'),
    modes: z.array(categoryAxis),
    /** Row-major; null leaves a cell blank. */
    values: z.array(maybeNumber),
    /** The modes along the rows and the columns of the map. */
    shown: z.tuple([z.int().min(0), z.int().min(0)]),
    /** For each mode, the position of the slice that is shown first, and printed. */
    initial: z.array(z.int().min(0)),
  })
  .refine(
    ({ modes, values, shown, initial }) =>
      values.length === modes.reduce((size, { categories }) => size * categories.length, 1) &&
      shown.every((mode) => mode < modes.length) &&
      modes.every(({ categories }, k) => initial[k] < categories.length),
    'The values, slices and modes of an array must agree',
  );

const view = z.discriminatedUnion('kind', [table, plot, heatmap, choice, array]);

export const dashboardSchema = z.object({
  /** What was found, in plain words. */
  summary: z.string(),
  figures: z.array(z.object({ label: z.string(), value: z.string(), note: z.string().optional() })),
  /** Facts about the data, which call for no caution. Some are among the result's warnings too: see `cautionsOf`. */
  notes: z.array(z.string()).optional(),
  views: z.array(view),
  /** What was fitted and how, with any departure from the published method. */
  methodsParagraph: z.string(),
});

export type Cell = z.infer<typeof cell>;
export type CellFormat = z.infer<typeof cellFormat>;
export type TableView = z.infer<typeof table>;
export type Axis = z.infer<typeof axis>;
export type Series = z.infer<typeof series>;
export type PlotView = z.infer<typeof plot>;
export type HeatmapView = z.infer<typeof heatmap>;
export type ChartView = z.infer<typeof chart>;
export type ChoiceView = z.infer<typeof choice>;
export type ArrayView = z.infer<typeof array>;
export type View = z.infer<typeof view>;
export type Dashboard = z.infer<typeof dashboardSchema>;
export type KeyFigure = Dashboard['figures'][number];

/** The table that can become a dataset: a row number, then that row's scores. */
export function scoresTableOf({ views }: Dashboard): TableView | undefined {
  return views.find(
    (candidate): candidate is TableView => candidate.kind === 'table' && candidate.id === 'scores',
  );
}
