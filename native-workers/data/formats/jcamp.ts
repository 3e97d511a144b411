// JCAMP-DX. The library is pinned to 10.0.2, the last version under the MIT licence.
import { convert } from 'jcampconverter';
import type { Spectrum } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { LIMITS, requireTableSize } from '../../../src-shared/limits.ts';
import type { DataFile } from '../data-file.ts';
import { decodeLabel } from '../delimited/decode.ts';
import { damaged, orDamaged } from '../faults.ts';
import { spectraFile } from '../spectra.ts';
import { requireInflatedSize } from './inflate.ts';

/** The letters that stand for the first digit of a count of repeats. */
const REPEAT_DIGITS = 'STUVWXYZs';

/** A few bytes can claim billions of points, by a count of repeats. */
function requireFewRepeats(text: string, name: string): void {
  let total = 0;
  for (const record of text.split(/^\s*##/m).filter((one) => /^[^\n]*\+\+/.test(one))) {
    let points = 0;
    for (const [, first, rest] of record.replace(/^.*/, '').matchAll(/([S-Zs])(\d*)/g)) {
      points += Number(`${REPEAT_DIGITS.indexOf(first) + 1}${rest}`);
    }
    requireTableSize(name, 1, points);
    total += points;
  }
  requireTableSize(name, total, 1);
}

const PLAIN = new Intl.NumberFormat('en-US', { useGrouping: false, maximumSignificantDigits: 17 });

/** In a table of plain numbers, E is an exponent; the library would take it for the packed digit 5. */
function withoutExponents(record: string): string {
  const start = record.indexOf('\n');
  const table = record.slice(start);
  if (!record.slice(0, start).includes('++') || /[@%A-DF-Za-df-s]|e(?![+-])/i.test(table)) return record;
  const number = /(?<![\d.])[\d.]+e[+-]\d+/gi;
  return record.slice(0, start) + table.replace(number, (text) => PLAIN.format(Number(text)));
}

/**
 * The library passes over indented labels, blocks without a title, data under the label XYPOINTS, and any number that
 * a comment follows, be it the factor of all values.
 */
function tidied(text: string): string {
  let block = 0;
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/\$\$.*/g, '')
    .replace(/^[ \t\uFEFF]+##/gm, '##')
    .replace(/^##TITLE *= *$/gim, () => `##TITLE=Untitled ${++block}`)
    .replace(/^##XY ?POINTS *=/gim, '##XYDATA=')
    .split('\n##')
    .map(withoutExponents)
    .join('\n##');
}

/** NMR: the reference gives the shift of one point, counted from 1. The library knows only Bruker's $OFFSET. */
function referenced(x: readonly number[], reference: unknown): readonly number[] {
  const [point, shift] = String(reference).replace(/[()]/g, '').split(',').slice(-2).map(parseFloat);
  const offset = shift - x[point - 1];
  return Number.isFinite(offset) ? x.map((value) => value + offset) : x;
}

/** FIRSTY is the file's own check of its factor. It is rounded, and some writers leave it at 0. */
function doubtOf(name: string, y: readonly number[], stated?: number): string | undefined {
  const largest = y.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return stated && Math.abs(stated - y[0]) > 0.01 * largest
    ? `The first value of "${name}" is ${Number(y[0].toPrecision(7))}, but its header says ${stated}. Check the scale of the values against the instrument's software.`
    : undefined;
}

export function openJcamp(bytes: Buffer, name: string): Promise<DataFile> {
  requireInflatedSize(name, bytes.length, LIMITS.workbookBytes);
  const text = tidied(decodeLabel(bytes));
  if ((text.match(/^\s*##END\s*(=|$)/gim)?.length ?? 0) < (text.match(/^\s*##TITLE\s*=/gim)?.length ?? 0)) {
    throw damaged(name);
  }
  requireFewRepeats(text, name);
  return orDamaged(name, () => {
    const blocks = convert(text, {
      noContour: true,
      keepSpectra: true,
      keepRecordsRegExp: /^\.SHIFTREFERENCE$/,
    }).flatten;
    const spectra = blocks.flatMap(({ title, info, spectra: pages }, block) =>
      pages.map(({ data, nbPoints, xUnits, yUnits, firstY, isXYdata }, page): Spectrum => {
        const [x, y] = data.x && data.y ? [data.x, data.y] : Object.values(data);
        const own = `${title?.trim() || block + 1}${pages.length > 1 ? `, page ${page + 1}` : ''}`;
        if (nbPoints && nbPoints !== y.length) {
          throw new InputError(
            `"${own}" in ${name} should have ${nbPoints} points, but has ${y.length}. Export the file again.`,
          );
        }
        return {
          name: own,
          x: isXYdata && xUnits === 'PPM' ? referenced(x, info['.SHIFTREFERENCE']) : x,
          y,
          units: typeof yUnits === 'string' ? yUnits : undefined,
          doubt: isXYdata ? doubtOf(own, y, firstY) : undefined,
        };
      }),
    );
    if (spectra.length < (text.match(/^##(XYDATA|PEAK ?TABLE) *=/gim)?.length ?? 0)) {
      throw new InputError(
        `${name} has spectra in a form of JCAMP-DX that Subspace does not read. Export them as CSV.`,
      );
    }
    // The pages of one block, such as the real and imaginary parts of a signal, are not observations.
    return spectraFile(
      'spectra',
      spectra,
      name,
      blocks.every(({ spectra: pages }) => pages.length <= 1),
    );
  });
}
