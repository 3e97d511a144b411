import type { Dataset, FileFormat, ImportSettings } from '../../src-shared/dataset.ts';

/** Tells how far the reading is, from 0 to 1. */
export type Report = (fraction: number) => void;

/** Reads one table or array. `name` is what the dataset is to be called. */
export type PartReader = (
  name: string,
  settings: ImportSettings,
  report?: Report,
) => Dataset | Promise<Dataset>;

/** A file whose format is known. */
export interface DataFile {
  readonly format: FileFormat;
  /** Its sheets or objects. A file that can hold only one table calls that ''. */
  readonly parts: ReadonlyMap<string, PartReader>;
}

export function singlePart(format: FileFormat, read: PartReader): DataFile {
  return { format, parts: new Map([['', read]]) };
}
