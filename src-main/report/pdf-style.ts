import type { StyleDictionary } from 'pdfmake/interfaces.js';
import { COLORS } from './house-style.ts';

/** In points. The text is equally wide on both papers, so one layout serves them. */
export const PAPER_WIDTHS = { A4: 595.28, Letter: 612 };
export const MARGIN = 48;
export const TEXT_WIDTH = PAPER_WIDTHS.A4 - 2 * MARGIN;

export const FONT = 'DejaVu';
export const TABLE_FONT_SIZE = 8;

export const STYLES: StyleDictionary = {
  title: { fontSize: 18, bold: true },
  subtitle: { color: COLORS.muted, margin: [0, 2, 0, 12] },
  summary: { fontSize: 11, lineHeight: 1.25, margin: [0, 0, 0, 10] },
  heading: { fontSize: 9.5, bold: true, margin: [0, 0, 0, 2] },
  note: { fontSize: 7.5, color: COLORS.muted, lineHeight: 1.1 },
  body: { fontSize: 8.5, lineHeight: 1.2 },
};
