import * as z from 'zod';

export const REPORT_FORMATS = ['pdf', 'html', 'zip'] as const;
export const PAPERS = ['A4', 'Letter'] as const;

export const reportRequestSchema = z.object({
  title: z.string().trim().min(1).max(200),
  analyses: z.array(z.int()).min(1),
  format: z.enum(REPORT_FORMATS),
  paper: z.enum(PAPERS).default('A4'),
});

export type ReportRequest = z.infer<typeof reportRequestSchema>;
export type Paper = ReportRequest['paper'];
