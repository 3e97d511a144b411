import { fileNameOf } from '../../src-shared/wording.ts';

/** A browser puts it among its downloads; Electron asks where to save it. */
export function download(contents: Blob, title: string, extension: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(contents);
  link.download = `${fileNameOf(title)}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
