// Headers of several rows, and the blocks of settings that instruments write above a table.
import { isMissing, isNumber } from './numbers.ts';
import type { TextRecord } from './records.ts';

const ROWS_COMPARED = 20;
const LONGEST_PREAMBLE = 150;

/** Tells whether a record has numbers in most of the columns in which `body` mostly has them. */
export function likeRowsOf(body: readonly TextRecord[]): (record: TextRecord) => boolean {
  const rows = body.slice(0, ROWS_COMPARED);
  const numeric = [...(rows[0]?.cells.slice(0, 200).keys() ?? [])].filter(
    (j) => 2 * rows.filter(({ cells }) => isNumber(cells[j] ?? '')).length > rows.length,
  );
  return ({ cells }) =>
    numeric.length > 0 && 4 * numeric.filter((j) => isNumber(cells[j] ?? '')).length > 3 * numeric.length;
}

/** The position of a row of names that has an instrument's settings above it, or −1. */
export function findNamesBelowSettings(
  sample: readonly TextRecord[],
  isAxis: (records: readonly TextRecord[]) => boolean,
): number {
  const hasGapAbove = (k: number): boolean =>
    sample[k].line > sample[k - 1].line + sample[k - 1].cells.join().split(/\r\n?|\n/).length;
  const isNames = ({ cells }: TextRecord, width: number): boolean => {
    const words = cells.filter((cell) => !isMissing(cell));
    return (
      words.length >= Math.max(width, 2) && !words.some(isNumber) && new Set(words).size === words.length
    );
  };
  for (let k = 1; k < Math.min(sample.length - 2, LONGEST_PREAMBLE); k++) {
    const width = sample[k + 1].cells.filter(Boolean).length;
    const setApart = hasGapAbove(k) && !hasGapAbove(k + 1);
    if (!isNames(sample[k], width) && !(setApart && isAxis(sample.slice(k)))) continue;
    const isRow = likeRowsOf(sample.slice(k + 1));
    if (!sample.slice(k + 1, k + 4).some(isRow) || sample[k].cells.length < width) continue;
    const above = sample.slice(0, k);
    const rows = above.filter(isRow).length;
    const hasValues = above.some(({ cells }) => cells.some(isNumber));
    const isRepeat = String(sample[0].cells) === String(sample[k].cells);
    const isSettings = setApart
      ? 2 * rows < k && (k > 1 || hasValues)
      : rows === 0 && hasValues && k > 1 && !isNames(sample[0], width);
    if (isSettings && !isRepeat) return k;
  }
  return -1;
}

/** A row of merged names has so many gaps that it passes for a title. Gives the position of the first header row. */
export function firstHeaderRow(sample: readonly TextRecord[], names: number, headerRows: number): number {
  const isRow = likeRowsOf(sample.slice(names + headerRows));
  let first = names;
  while (first > 0 && sample.slice(first + 1, first + headerRows).some(isRow)) {
    const { cells, line } = sample[first - 1];
    const isTitle = cells[0] !== '' && cells.filter(Boolean).length < 2;
    if (isTitle || line + 1 < sample[first].line) break;
    first--;
  }
  return first;
}

/**
 * A file does not say where a merged name ends. Where the groups repeat one set of labels, as Before and After do, a
 * further column that follows one of them belongs to none.
 */
function endGroups(spread: string[], names: readonly string[], below: readonly string[]): void {
  const merged = [...Map.groupBy(spread.keys(), (j) => spread[j])]
    .flatMap(([name, members]) => (name !== '' && members.length > 1 ? [members] : []))
    .sort((a, b) => a.length - b.length);
  const labels = merged[0]?.map((j) => below[j]) ?? [];
  if (!merged.every((members) => labels.every((label, k) => below[members[k]] === label))) return;
  const further = merged.flatMap((members) => members.slice(labels.length)).filter((j) => names[j] === '');
  if (new Set(further.map((j) => below[j])).size < further.length) return;
  for (const j of further) spread[j] = '';
}

/** A name that is repeated, or that spans the unnamed columns after it, gets the text below it: Before_pulse. */
export function joinedNames(names: readonly string[], second: readonly string[]): string[] {
  // A name that is merged down both rows stands in both.
  const below = names.map((name, j) => (second[j] === name ? '' : (second[j] ?? '')));
  const spread: string[] = [];
  names.forEach((name, j) => spread.push(name || (below[j] && below[j - 1] ? spread[j - 1] : '')));
  endGroups(spread, names, below);
  const groups = Map.groupBy(spread, (name) => name);
  return spread.map((name, j) => {
    if (name === '') return below[j];
    return groups.get(name)?.length === 1 || below[j] === '' ? name : `${name}_${below[j]}`;
  });
}
