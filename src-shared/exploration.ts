// What a window may ask about a dataset, and the answers.
import * as z from 'zod';
import type { ChartView } from './views.ts';

/** More curves than these would keep the window busy. */
export const MAX_SPECTRA = 4000;

const position = z.int().min(0);

export const questionSchema = z.discriminatedUnion('about', [
  z.object({ about: z.literal('variables'), columns: z.array(position).max(200) }),
  /** `rows`, numbered as in the source, are drawn among the spectra even where others are left out. */
  z.object({
    about: z.enum(['correlations', 'spectra']),
    columns: z.array(position).min(2),
    rows: z
      .array(position)
      .max(MAX_SPECTRA / 4)
      .optional(),
  }),
  /** How many rows lack a value in any column of each set. */
  z.object({ about: z.literal('gaps'), sets: z.array(z.array(position)).max(4) }),
  /** `at` has a position for each mode; those of the two `shown` modes are ignored. */
  z.object({
    about: z.literal('slice'),
    row: position,
    at: z.array(position),
    shown: z.tuple([position, position]),
  }),
]);

export type Question = z.infer<typeof questionSchema>;

export interface VariableSummary {
  /** Of the values that are not missing; absent for text and for a column without values. */
  readonly numbers?: { mean: number; deviation: number | null; min: number; median: number; max: number };
  /** Counts in equally wide bins from `min` to `max`, or of the first levels. */
  readonly counts: readonly number[];
}

export interface Answer {
  readonly variables?: readonly VariableSummary[];
  readonly incompleteRows?: readonly number[];
  readonly chart?: ChartView;
}
