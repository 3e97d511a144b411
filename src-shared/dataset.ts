import * as z from 'zod';
import { codeSchema, type ColumnType, type Preparation, preparationSchema } from './preparation.ts';
import { viewSettingsSchema } from './view-settings.ts';
import { counted } from './wording.ts';

/** What the file dialogs offer. A file's content, not its name, decides how it is read. */
export const DATA_EXTENSIONS = [
  ...['csv', 'tsv', 'txt', 'dat', 'gz', 'bz2', 'xz', 'xlsx', 'xlsm', 'xls', 'ods', 'sav', 'zsav'],
  ...['parquet', 'rds', 'RData', 'rda', 'npy', 'npz', 'mat', 'h5', 'hdf5', 'dta', 'xpt', 'sas7bdat'],
  ...['arrow', 'arrows', 'feather', 'nii', 'jdx', 'dx', 'jcm', 'spc', 'dpt', 'png', 'tif', 'tiff'],
] as const;

/** How to read a file. Whatever is absent is guessed, and the guess is reported. */
export const importSettingsSchema = z.strictObject({
  sheet: z.string().optional(),
  /** In an R, MATLAB or .npz file; "a$b" and "a.b" reach into lists and structures. */
  object: z.string().optional(),
  /** A WHATWG label, such as "utf-8" or "windows-1252". */
  encoding: z.string().optional(),
  /** One character; a space stands for any run of spaces. */
  delimiter: z.string().length(1).optional(),
  decimal: z.enum(['.', ',']).optional(),
  /** Lines to pass over at the top of the file. */
  skip: z.int().min(0).optional(),
  /** Rows to pass over at the foot of the table, not counting empty ones. */
  skipEnd: z.int().min(0).optional(),
  header: z.boolean().optional(),
  /** The rows above the data, after any title. The first gives the names. */
  headerRows: z.int().min(1).max(100).optional(),
  /** The observations are columns: the first column names the variables, and the first row the observations. */
  transpose: z.boolean().optional(),
  /** Reads rows of totals, means and the like as data. */
  keepSummaryRows: z.boolean().optional(),
  /** Reads the lines within the table that start with "#" as data. */
  keepComments: z.boolean().optional(),
  /** Further spellings of a missing value, in every column. */
  missing: z.array(codeSchema).optional(),
  /** Short for the type "categorical" under `variables`. */
  categorical: z.array(z.string()).optional(),
  /** The axis of an array that counts the observations, from 1. */
  observationAxis: z.int().min(1).optional(),
  ...preparationSchema.shape,
});

export type ImportSettings = z.infer<typeof importSettingsSchema>;

export const columnInfoSchema = z.object({
  name: z.string(),
  /** Present for a text column, whose values are positions in this list. */
  levels: z.array(z.string()).optional(),
  /** The number that each level stands for, where the file labels numbers. */
  codes: z.array(z.number()).optional(),
  /** Text that is not categories, so no role takes it. "All columns" passes over row names. */
  kind: z.enum(['identifier', 'row names', 'date']).optional(),
  missing: z.int().min(0),
  /** Text among the numbers. Its rows hold NaN, but do not count as missing. */
  strays: z.array(z.object({ text: z.string(), rows: z.array(z.int()) })).optional(),
  /** Why the column cannot be used as it was read. Like `note`, it completes a sentence that starts with the name. */
  problem: z.string().optional(),
  /** A warning for any analysis that uses the column. */
  note: z.string().optional(),
  /** The name in results, such as "log(mass)". */
  label: z.string().optional(),
  /** Each fit centres and scales the column by its own rows. */
  standardize: z.boolean().optional(),
  /** With `standardize`: it divides by the square root of the standard deviation instead. */
  pareto: z.boolean().optional(),
});

export type ColumnInfo = z.infer<typeof columnInfoSchema>;

export interface Column extends ColumnInfo {
  /** One per row; NaN is missing. */
  readonly values: Float64Array;
}

const modeSchema = z.object({ name: z.string(), labels: z.array(z.string()) });

/** One axis of an array. */
export type ArrayMode = z.infer<typeof modeSchema>;

export interface Spectrum {
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** Of y, where the file states them. */
  readonly units?: string;
  /** A warning that the file contradicts itself. */
  readonly doubt?: string;
}

/** Immutable once read. */
export interface Dataset {
  /** The source file's name, without its folder. */
  readonly name: string;
  readonly rows: number;
  /** The shape of one observation; the columns hold its entries in row-major order. [columns] for a table. */
  readonly shape: readonly number[];
  /** One for each entry of an array's shape, where they have names or labels. */
  readonly modes?: readonly ArrayMode[];
  /** What the rows of an array are called. */
  readonly observations?: ArrayMode;
  readonly columns: readonly Column[];
  /** Set by a reader whose file holds an array, in which any axis may count the observations. */
  readonly fromArray?: boolean;
  /** Set by a reader of spectra: its rows, with their x values in full. */
  readonly spectra?: readonly Spectrum[];
  /** As resolved: reading the file again with these gives the same dataset. */
  readonly settings: ImportSettings;
  /** What the user should know about how the file was read. */
  readonly notices: readonly string[];
  /** Within one analysis: the column by which its rows were matched, and the rows that found no match. */
  readonly joined?: { readonly key: string; readonly unmatched: readonly number[] };
  readonly prepared?: {
    readonly source: Dataset;
    readonly preparation: Preparation;
    /** The same rows and columns before the recipe. */
    readonly untransformed: Dataset;
    /** The rows that pass the filters. The others stay in place, so that datasets with the same rows still match. */
    readonly kept?: readonly number[];
  };
}

export const datasetSummarySchema = z.object({
  /** The SHA-256 of the content, so equal data has equal ids. */
  id: z.string(),
  /** The SHA-256 of all that is stored of it. */
  checksum: z.string().optional(),
  name: z.string(),
  /** Once it has been renamed: its first name, which results keep using, so that a fit repeats word for word. */
  firstName: z.string().optional(),
  rows: z.int().min(0),
  shape: z.array(z.int().min(0)),
  modes: z.array(modeSchema).optional(),
  observations: modeSchema.optional(),
  settings: importSettingsSchema,
  notices: z.array(z.string()),
  /** How its own plots are shown, by view id. Damage to these costs only the settings. */
  viewSettings: z.record(z.string(), viewSettingsSchema).optional().catch(undefined),
  /** The stored cells of a prepared dataset are for show, without the `excluded` rows. A fit starts from `source`. */
  prepared: z
    .object({ source: z.string(), preparation: preparationSchema, excluded: z.int().min(0) })
    .optional(),
});

export type DatasetSummary = z.infer<typeof datasetSummarySchema>;

export const EXPORT_FORMATS = ['csv', 'npy'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export type FileFormat =
  | 'delimited'
  | 'workbook'
  | 'spss'
  | 'parquet'
  | 'r'
  | 'numpy'
  | 'matlab'
  | 'hdf5'
  | 'stata'
  | 'sas'
  | 'arrow'
  | 'nifti'
  | 'spectra'
  | 'image'
  | 'stack';

export interface ShownColumn {
  readonly name: string;
  readonly type: ColumnType | 'date';
  readonly problem: boolean;
  readonly cells: (string | null)[];
}

/** The first rows and columns of a file, as they would be imported. */
export interface Preview {
  readonly format: FileFormat;
  /** The sheets or objects to choose from. */
  readonly parts: readonly string[];
  readonly settings: ImportSettings;
  /** For an array, the length of each of its axes in the file. */
  readonly axes: readonly number[];
  /** Why these settings give no table. */
  readonly failure?: string;
  readonly table?: {
    readonly rows: number;
    readonly shape: readonly number[];
    readonly notices: readonly string[];
    /** `strays` are texts among numbers, which the user may declare missing. */
    readonly problems: readonly { column: string; text: string; strays: string[] }[];
    readonly columns: readonly ShownColumn[];
  };
}

export function columnCount({ shape }: { readonly shape: readonly number[] }): number {
  return shape.reduce((count, length) => count * length, 1);
}

export function describeSize({ rows, shape }: Pick<Dataset, 'rows' | 'shape'>): string {
  if (shape.length > 1) return `${counted(rows, 'array')} of ${shape.join(' × ')}`;
  return `${counted(rows, 'row')} × ${counted(shape[0], 'column')}`;
}

export function typeOf({ levels, kind }: ColumnInfo): ShownColumn['type'] {
  if (kind) return kind === 'date' ? 'date' : 'identifier';
  return levels ? 'categorical' : 'numeric';
}

export function numberedMode(length: number, axis: number): ArrayMode {
  return { name: `Mode ${axis + 1}`, labels: Array.from({ length }, (_, index) => String(index + 1)) };
}

export function modesOf({ shape, modes }: Pick<Dataset, 'shape' | 'modes'>): readonly ArrayMode[] {
  return modes ?? shape.map(numberedMode);
}

/** A stored value as the user would write it; null when it is missing. With `row`, stray text shows too. */
export function cellText(
  column: Pick<ColumnInfo, 'levels' | 'strays'>,
  value: number,
  row = -1,
): string | null {
  if (Number.isNaN(value)) return column.strays?.find(({ rows }) => rows.includes(row))?.text ?? null;
  return column.levels ? (column.levels[value] ?? null) : String(value);
}
