// Tells a file's format from its first bytes. Each reader is loaded only when it is needed.
import type { Dataset, FileFormat, ImportSettings } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { type DataFile, singlePart } from '../data-file.ts';
import { readDelimited } from '../delimited/read.ts';
import { damaged } from '../faults.ts';
import { startsWith } from './bytes.ts';
import { refuseForeign } from './foreign.ts';
import { compressionOf, inflate } from './inflate.ts';
import { isNpy, openNpz, readNpy } from './npy.ts';
import { zipEntries } from './zip.ts';
import { loadHdf5 } from './load-hdf5.ts';

/** A file with one of these names is never taken for text: it has lost its signature. */
const BINARY_NAME =
  /\.(xlsx|ods|sav|zsav|parquet|rds|rdata|rda|npy|npz|dta|xpt|sas7bdat|arrow|feather|nii|h5|hdf5|png|tiff?)$/i;

async function openZip(bytes: Buffer, name: string): Promise<DataFile> {
  const entries = zipEntries(bytes, name);
  if (entries.length > 0 && entries.every(({ path }) => path.endsWith('.npy'))) return openNpz(entries);
  if (entries.some(({ path }) => /^(xl\/|content\.xml$)|(^|\/)workbook\.xml$/i.test(path))) {
    return (await import('./workbook.ts')).openWorkbook(bytes, name, entries);
  }
  throw new InputError(
    `${name} is a zip archive, but no workbook. Unpack it, and choose the data file in it.`,
  );
}

/** The formats of statistical packages, instruments and scanners. */
async function openOtherFormat(bytes: Buffer, name: string): Promise<DataFile | undefined> {
  const start = bytes.toString('latin1', 0, 1024);
  const single = (
    format: FileFormat,
    read: (bytes: Buffer, name: string, given: ImportSettings) => Dataset | Promise<Dataset>,
  ): DataFile => singlePart(format, (shown, given) => read(bytes, shown, given));
  const isOldStata =
    bytes[0] >= 102 && bytes[0] <= 115 && (bytes[1] === 1 || bytes[1] === 2) && bytes[2] === 1;
  if (start.startsWith('<stata_dta>') || isOldStata) {
    return single('stata', (await import('./stata.ts')).readStata);
  }
  if (start.startsWith('HEADER RECORD*******LIB')) {
    return (await import('./sas-transport.ts')).openTransport(bytes, name);
  }
  if (start.startsWith('\xc2\xea\x81\x60', 12)) {
    return single('sas', (await import('./sas7bdat.ts')).readSas7bdat);
  }
  if (start.startsWith('\x89HDF\r\n')) return (await loadHdf5()).openHdf5(bytes, name, 'hdf5');
  if (
    start.startsWith('ARROW1\0') ||
    start.startsWith('\xff\xff\xff\xff') ||
    (/\.arrows?$/i.test(name) && start.includes('\0'))
  ) {
    return single('arrow', (await import('./arrow.ts')).readArrow);
  }
  if (start.startsWith('n+1\0', 344) || start.startsWith('n+2\0', 4)) {
    return single('nifti', (await import('./nifti.ts')).readNifti);
  }
  if (start.startsWith('\x89PNG')) return single('image', (await import('./images.ts')).readPng);
  if (/^(II\*\0|MM\0\*)/.test(start)) return single('image', (await import('./images.ts')).readTiff);
  if (
    /^\s*##\s*(JCAMP.?DX|DATA ?TYPE|XYDATA|XUNITS)\s*=/im.test(start) &&
    /^(\xef\xbb\xbf)?\s*(##|\$\$)/.test(start)
  ) {
    return (await import('./jcamp.ts')).openJcamp(bytes, name);
  }
  // SPC's only signature is one byte for its version.
  if (/\.spc(\.\w+)?$/i.test(name) && /^.[KLM]/s.test(start) && start.includes('\0')) {
    return (await import('./spc.ts')).openSpc(bytes, name);
  }
  return undefined;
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
  if (/^(RD[ABX][23]\r?\n|[BX]\n.?\0\0\0|A\r?\n[23]\r?\n\d{5,6}\r?\n)/.test(start)) {
    return (await import('./r.ts')).openR(bytes, name);
  }
  if (/^.{124}\0?.\0?(IM|MI)$/s.test(start) && start.includes('\0')) {
    return (await import('./matlab.ts')).openMatlab(bytes, name);
  }
  if (/\.mat$/i.test(name) && start.includes('\0')) {
    return (await import('./matlab.ts')).openMatlab4(bytes, name);
  }
  const other = await openOtherFormat(bytes, name);
  if (other) return other;
  refuseForeign(bytes, name);
  if (BINARY_NAME.test(name) && !/^[^\n]*[,;\t][^\0]*$/.test(start)) throw damaged(name);
  return singlePart('delimited', (shown, given, report) => readDelimited(bytes, shown, given, report));
}
