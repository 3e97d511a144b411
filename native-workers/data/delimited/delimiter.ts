import { commonest, sampleOf } from '../table/records.ts';
import { Scanner } from './scanner.ts';

/** In order of preference: where a semicolon or a tab divides the lines as evenly as a comma, the comma is a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_BYTES = 4_000_000;

/** The share of lines to which the delimiter gives the usual number of cells; 0 if it is implausible. */
function evenness(bytes: Buffer, delimiter: string, name: string, skip: number): number {
  const all = sampleOf(new Scanner(bytes, delimiter, name), skip).filter(
    ({ cells }) => !cells[0].startsWith('#'),
  );
  const firstSplit = all.findIndex(({ cells }) => cells.length > 1);
  // Titles do not count against a delimiter. They would against a space, which any column of words holds.
  const records =
    delimiter !== ' ' && firstSplit > 0 && firstSplit < all.length - 1 ? all.slice(firstSplit) : all;
  const widths = records.map(({ cells, badQuote }) => (badQuote ? 0 : cells.length));
  // R's write.table leaves the header one cell short.
  const isFromR = delimiter === ' ' && bytes.toString('latin1', 0, 1) === '"';
  if ((widths[0] > 1 || isFromR) && widths[0] === widths[1] - 1) widths[0]++;
  const { value: width, share } = commonest(widths);
  // A lone name over cells like "0,5" is one column with decimal commas, not two columns.
  const splitsWords = records
    .slice(0, 20)
    .some(({ cells }) => cells.length > 1 && cells.some((cell) => /^[^-+−\d]/.test(cell)));
  const plausible = width > 1 && (splitsWords || isFromR || all[0].cells.length === width || width > 2);
  return plausible ? share : 0;
}

/** The delimiter that gives the most lines one and the same number of cells; undefined if none splits half of them. */
export function guessDelimiter(bytes: Buffer, name: string, skip = 0): string | undefined {
  const lineEnd = bytes.length > SAMPLE_BYTES ? bytes.lastIndexOf('\n', SAMPLE_BYTES) : -1;
  const head = bytes.subarray(0, lineEnd > 0 ? lineEnd : SAMPLE_BYTES);
  let best: { delimiter: string; share: number } | undefined;
  for (const delimiter of DELIMITERS.filter((candidate) => head.includes(candidate))) {
    const share = evenness(head, delimiter, name, skip);
    const needed = best ? best.share + 0.1 : delimiter === ' ' ? 0.6 : 0.49;
    if (share > needed) best = { delimiter, share };
  }
  return best?.delimiter;
}
