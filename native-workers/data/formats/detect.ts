// Tells a file's format from its first bytes. Each reader is loaded only when it is needed.
import { InputError } from '../../../src-shared/errors.ts';
import { type DataFile, singlePart } from '../data-file.ts';
import { readDelimited } from '../delimited/read.ts';
import { damaged } from '../faults.ts';
import { startsWith } from './bytes.ts';
import { compressionOf, inflate } from './inflate.ts';
import { isNpy, openNpz, readNpy } from './npy.ts';
import { zipEntries } from './zip.ts';

/** A file with one of these names is never taken for text: it has lost its signature. */
const BINARY_NAME = /\.(xlsx|ods|sav|zsav|parquet|rds|rdata|rda|npy|npz)$/i;

async function openZip(bytes: Buffer, name: string): Promise<DataFile> {
  const entries = zipEntries(bytes, name);
  if (entries.length > 0 && entries.every(({ path }) => path.endsWith('.npy'))) return openNpz(entries);
  if (entries.some(({ path }) => /^(xl\/|content\.xml$)/i.test(path))) {
    return (await import('./workbook.ts')).openWorkbook(bytes, name, entries);
  }
  throw new InputError(
    `${name} is a zip archive, but no workbook. Unpack it, and choose the data file in it.`,
  );
}

export async function openFile(packed: Buffer, name: string): Promise<DataFile> {
  const compression = compressionOf(packed);
  const bytes = compression ? await inflate(packed, compression, name) : packed;
  const start = bytes.toString('latin1', 0, 128);
  if (isNpy(bytes)) return singlePart('numpy', (shown, given) => readNpy(bytes, shown, given));
  if (startsWith(bytes, 'PK\x03\x04')) return openZip(bytes, name);
  if (startsWith(bytes, '\xd0\xcf\x11\xe0')) {
    return (await import('./workbook.ts')).openWorkbook(bytes, name, []);
  }
  if (/^\$FL[23]/.test(start)) {
    const { readSpss } = await import('./spss.ts');
    return singlePart('spss', (shown, given) => readSpss(bytes, shown, given));
  }
  if (startsWith(bytes, 'PAR1') && start.includes('\0')) {
    const { readParquet } = await import('./parquet.ts');
    return singlePart('parquet', (shown, given, report) => readParquet(bytes, shown, given, report));
  }
  if (/^(RD[ABX][23]\n|[BX]\n.?\0\0\0|A\n[23]\n\d{6}\n)/.test(start)) {
    return (await import('./r.ts')).openR(bytes, name);
  }
  if (/^.{124}\0?.\0?(IM|MI)$/s.test(start) && start.includes('\0')) {
    return (await import('./matlab.ts')).openMatlab(bytes, name);
  }
  if (/\.mat$/i.test(name) && start.includes('\0')) {
    return (await import('./matlab.ts')).openMatlab4(bytes, name);
  }
  if (BINARY_NAME.test(name) && !/^[^\n]*[,;\t][^\0]*$/.test(start)) throw damaged(name);
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(start)) {
    throw new InputError(
      `${name} is a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV.`,
    );
  }
  return singlePart('delimited', (shown, given, report) => readDelimited(bytes, shown, given, report));
}
