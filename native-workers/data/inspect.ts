// What a reader cannot know from a file's types: dates and identifiers among text, and slips in typing.
import type { Column, Dataset } from '../../src-shared/dataset.ts';
import { formatCount, quotedList } from '../../src-shared/wording.ts';
import { extentWithoutNaN } from '../linalg/vector.ts';

const MONTH = '(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\\p{L}*\\.?';
const TIME = '\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?\\s?([ap]m|z|utc|[+-]\\d\\d:?(\\d\\d)?)?';
const DAY = [
  '\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?',
  '\\d\\d?[-/.]\\d\\d?[-/.]\\d\\d(\\d\\d)?',
  `\\d\\d?\\.?[- ]?${MONTH}[- ]?\\d\\d(\\d\\d)?`,
  `${MONTH} \\d\\d?,? \\d{4}`,
].join('|');
const DATE = new RegExp(`^((${DAY})(,?[ T]${TIME})?|${TIME})$`, 'iu');
/** In a shorter file, categories may well differ in every row, and any value may lie far from the rest. */
const MIN_ROWS = 10;
/** From here on, a first look at the extremes saves time. */
const MANY_ROWS = 150;
const DATE_NAME = /(^|[^a-z])(date|day|datum|fecha)([^a-z]|$)/i;
const MAX_REMARKS = 5;
const DEFAULT_CODES = [-9, -99, -999, -9999, -99999, 99, 999, 9999, 99999];

/** Equal for labels that differ only in case, accents, spacing, dots, letter width or stray bytes. */
function looseKey(label: string): string {
  const key = label
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\s_'"\p{M}\p{C}]|[.,;](?!\d)/gu, '');
  return /^[a-z]{3}/.test(key) ? key.replace(/(?<=[a-z])-(?=[a-z])|[^ -~\p{L}]/gu, '') : key;
}

function nearDuplicates(levels: readonly string[]): string[] | undefined {
  const seen = new Map(levels.map((level) => [looseKey(level), level]));
  for (const level of levels) {
    // A byte from another code page shows as one more letter.
    const withoutStray = looseKey(level.replace(/[\x80-\xff]$|^[\x80-\xff]/, ''));
    const twin = [looseKey(level), withoutStray]
      .map((key) => seen.get(key))
      .find((other) => other && other !== level);
    if (twin) return [level, twin];
  }
  return undefined;
}

/** A usual code for missing that is the smallest or the largest value, and far from all the others. */
function suspectCode(values: Float64Array): number | undefined {
  if (values.length > MANY_ROWS && !extentWithoutNaN(values).some((end) => DEFAULT_CODES.includes(end))) {
    return undefined;
  }
  let [low, high] = [Infinity, -Infinity];
  let code: number | undefined;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value >= low && value <= high) continue;
    if (DEFAULT_CODES.includes(value)) code = Math.abs(value) > Math.abs(code ?? 0) ? value : code;
    else if (!Number.isNaN(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (code === undefined || values.length < MIN_ROWS || !(low < high)) return undefined;
  return Math.max(low - code, code - high) > 1.5 * (high - low) ? code : undefined;
}

function allDiffer(codes: Float64Array, levels: number): boolean {
  const seen = new Uint8Array(levels);
  return codes.every((code) => Number.isNaN(code) || seen[code]++ === 0);
}

/** Marks text that is dates or identifiers. */
export function withKind(column: Column): Column {
  const { levels, values, missing, kind, problem } = column;
  if (!levels || kind || problem) return column;
  const sample = levels.slice(0, 100);
  if (2 * sample.filter((level) => DATE.test(level)).length > sample.length) {
    return { ...column, kind: 'date' };
  }
  const filled = values.length - missing;
  const differs = filled >= MIN_ROWS && levels.length === filled && allDiffer(values, levels.length);
  return differs ? { ...column, kind: 'identifier' } : column;
}

/** A spreadsheet's numbers for the days from 1954 to 2064. */
function areDayNumbers(values: Float64Array): boolean {
  return values.every((value) => !(value < 20_000 || value > 60_000)) && values.some(Number.isFinite);
}

function suspicionOf({ name, levels, values, kind, problem }: Column): string | undefined {
  if (kind || problem) return undefined;
  const twins = levels && nearDuplicates(levels);
  if (twins) return `has ${quotedList(twins)} as separate categories. If they are one, correct the spelling.`;
  if (!levels && DATE_NAME.test(name) && areDayNumbers(values)) {
    return "may hold dates as a spreadsheet's day numbers. It was read as numbers.";
  }
  const code = levels ? undefined : suspectCode(values);
  return code
    ? `has the value ${code}, far from the others. If that means missing, declare it so.`
    : undefined;
}

/** What the user should know about these columns of a dataset, a few sentences at most. */
export function remarksOn(columns: readonly Column[], { settings }: Pick<Dataset, 'settings'>): string[] {
  // Nobody types an array, so it has no slips.
  const typed = settings.observationAxis === undefined;
  const remarks = (typed ? columns : columns.filter(({ note }) => note)).flatMap((column) =>
    [column.note, typed && suspicionOf(column)].filter(Boolean).map((remark) => `"${column.name}" ${remark}`),
  );
  if (remarks.length <= MAX_REMARKS) return remarks;
  return [
    ...remarks.slice(0, MAX_REMARKS - 1),
    `There are ${formatCount(remarks.length - MAX_REMARKS + 1)} more such remarks on other columns.`,
  ];
}
