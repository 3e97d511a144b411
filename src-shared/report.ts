import * as z from 'zod';
import type { ViewSettings } from './view-settings.ts';
import type { View } from './views.ts';

export const REPORT_FORMATS = ['pdf', 'html', 'zip'] as const;
export const PAPERS = ['A4', 'Letter'] as const;

export const reportRequestSchema = z.object({
  title: z.string().trim().min(1).max(200),
  analyses: z.array(z.int()).min(1),
  format: z.enum(REPORT_FORMATS),
  paper: z.enum(PAPERS).default('A4'),
  /** Views by id or title: only these, and none of those. They overrule the choice that the project keeps. */
  views: z.array(z.string()).optional(),
  omit: z.array(z.string()).optional(),
});

export type ReportRequest = z.infer<typeof reportRequestSchema>;
export type Paper = ReportRequest['paper'];

/** A file's contents, and what the user should know before passing it on. */
export interface Written {
  readonly bytes: Uint8Array;
  readonly warning?: string;
}

/** Carries that warning in a response, encoded as a URI component. */
export const WARNING_HEADER = 'Subspace-Warning';

/** Rows per observation and the like. Coefficients are printed however many they are, cut to the largest. */
export function isFolded(view: View): boolean {
  switch (view.kind) {
    case 'table':
      return view.detail === true && view.id !== 'coefficients';
    case 'plot':
    case 'heatmap':
    case 'choice':
    case 'array':
      return false;
  }
}

export function isReported(view: View, { inReport }: ViewSettings): boolean {
  return inReport ?? !isFolded(view);
}
