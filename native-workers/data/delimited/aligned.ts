import { isNumber } from '../table/numbers.ts';

const LARGEST_BYTES = 50_000_000;

/**
 * Columns padded with spaces, in which cells are empty or hold spaces themselves, cut where every line is blank.
 * Gives the same lines with tabs, or undefined when the text is not like that.
 */
export function alignedToTabs(bytes: Buffer, skip = 0): Buffer | undefined {
  if (bytes.length > LARGEST_BYTES || !bytes.includes('  ') || bytes.includes('\t') || bytes.includes('"')) {
    return undefined;
  }
  const lines = bytes.toString().split(/\r\n?|\n/);
  const isRow = (line: string, index: number): boolean => index >= skip && /^\s*[^\s#]/.test(line);
  const rows = lines.filter(isRow);
  if (rows.length < 3 || new Set(rows.map((row) => row.trim().split(/ +/).length)).size === 1) {
    return undefined;
  }

  const inked = new Uint8Array(rows.reduce((longest, row) => Math.max(longest, row.length), 0));
  for (const row of rows) for (let at = 0; at < row.length; at++) if (row[at] !== ' ') inked[at] = 1;
  const runs: number[] = [];
  for (let at = 0; at < inked.length; at++) if (inked[at] && !inked[at - 1]) runs.push(at);
  // A run belongs to the one before if it has no heading, or nothing but a heading.
  const starts = runs.filter((start, k) => {
    const hasInk = (row: string): boolean => row.slice(start, runs[k + 1]).trim() !== '';
    return k === 0 || (hasInk(rows[0]) && rows.slice(1).some(hasInk));
  });
  const cut = (line: string): string[] => starts.map((start, k) => line.slice(start, starts[k + 1]).trim());
  const isRunTogether = (cell: string): boolean =>
    cell.includes('  ') || (cell.includes(' ') && cell.split(' ').every(isNumber));
  // A short line that is out of step is a ragged row, not one with a gap.
  const isAstray = (row: string): boolean =>
    starts.some((start, k) => {
      const [cell, heading] = [row, rows[0]].map((line) => line.slice(start, starts[k + 1]));
      return (
        cell.trim() !== '' &&
        heading.trim() !== '' &&
        !cell.split('').some((letter, at) => letter !== ' ' && (heading[at] ?? ' ') !== ' ')
      );
    });
  if (starts.length < 2 || rows.some((row) => isAstray(row) || cut(row).some(isRunTogether))) {
    return undefined;
  }
  return Buffer.from(
    lines.map((line, index) => (isRow(line, index) ? cut(line).join('\t') : line)).join('\n'),
  );
}
