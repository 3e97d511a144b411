// In pixels. The virtual grid computes what is in view from these.
export const ROW_HEIGHT = 26;
export const HEADER_HEIGHT = 42;
export const COLUMN_WIDTH = 112;
export const ROW_NUMBER_WIDTH = 68;
