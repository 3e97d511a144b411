import * as z from 'zod';

/** What the file dialogs offer. A file's content, not its name, decides how it is read. */
export const DATA_EXTENSIONS = ['csv', 'tsv', 'txt', 'dat', 'npy'] as const;

/** How to read a file. Whatever is absent is guessed, and the guess is reported. */
export const importSettingsSchema = z.strictObject({
  /** A WHATWG label, such as "utf-8" or "windows-1252". */
  encoding: z.string().optional(),
  /** One character; a space stands for any run of spaces. */
  delimiter: z.string().length(1).optional(),
  decimal: z.enum(['.', ',']).optional(),
  /** Lines to pass over at the top of the file. */
  skip: z.int().min(0).optional(),
  header: z.boolean().optional(),
  /** Further spellings of a missing value. */
  missing: z.array(z.string()).optional(),
  /** Columns to read as categories, although they hold numbers. */
  categorical: z.array(z.string()).optional(),
});

export type ImportSettings = z.infer<typeof importSettingsSchema>;

export const columnInfoSchema = z.object({
  name: z.string(),
  /** Present for a text column, whose values are positions in this list. */
  levels: z.array(z.string()).optional(),
  missing: z.int().min(0),
  /** Why the column cannot be used as it was read, such as a stray text cell among numbers. */
  problem: z.string().optional(),
});

export type ColumnInfo = z.infer<typeof columnInfoSchema>;

export interface Column extends ColumnInfo {
  /** One per row; NaN is missing. */
  readonly values: Float64Array;
}

/** Immutable once read. */
export interface Dataset {
  /** The source file's name, without its folder. */
  readonly name: string;
  readonly rows: number;
  /** The shape of one observation; the columns hold its entries in row-major order. [columns] for a table. */
  readonly shape: readonly number[];
  readonly columns: readonly Column[];
  /** As resolved: reading the file again with these gives the same dataset. */
  readonly settings: ImportSettings;
  /** What the user should know about how the file was read. */
  readonly notices: readonly string[];
}

export const datasetSummarySchema = z.object({
  /** The SHA-256 of the content, so equal data has equal ids. */
  id: z.string(),
  name: z.string(),
  rows: z.int().min(0),
  shape: z.array(z.int().min(0)),
  settings: importSettingsSchema,
  notices: z.array(z.string()),
});

export type DatasetSummary = z.infer<typeof datasetSummarySchema>;

/** The first rows and columns of a file, as they would be imported. */
export interface Preview {
  readonly format: 'delimited' | 'npy';
  readonly rows: number;
  readonly shape: readonly number[];
  readonly settings: ImportSettings;
  readonly notices: readonly string[];
  readonly problems: readonly string[];
  readonly columns: readonly { name: string; text: boolean; problem: boolean; cells: (string | null)[] }[];
}

export function columnCount({ shape }: { readonly shape: readonly number[] }): number {
  return shape.reduce((count, length) => count * length, 1);
}

/** A stored value as the user would write it; null when it is missing. */
export function cellText({ levels }: Pick<ColumnInfo, 'levels'>, value: number): string | null {
  if (Number.isNaN(value)) return null;
  return levels ? (levels[value] ?? null) : String(value);
}
