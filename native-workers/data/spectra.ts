// Spectra as a table: one in each row, with the columns named by their x values.
import type { Dataset, FileFormat, ImportSettings, Spectrum } from '../../src-shared/dataset.ts';
import { InputError } from '../../src-shared/errors.ts';
import { requireTableSize } from '../../src-shared/limits.ts';
import { counted } from '../../src-shared/wording.ts';
import { numericColumn, rowNamesColumn } from './columns.ts';
import { type DataFile, type PartReader, singlePart } from './data-file.ts';
import { damaged } from './faults.ts';
import { tableOf, uniqueNames } from './tables.ts';

/** Instruments keep x in single precision, so further digits are noise. */
const DIGITS = 7;
/** Grids are the same when no point is further off than this share of the mean step. */
const SLACK = 0.01;

/** The values in the order of `grid`, which the spectrum may run through backwards; undefined for another grid. */
function onGrid({ x, y }: Spectrum, grid: ArrayLike<number>): ArrayLike<number> | undefined {
  const last = grid.length - 1;
  const slack = (SLACK * Math.abs(grid[last] - grid[0])) / Math.max(last, 1);
  const agrees = (place: (k: number) => number): boolean =>
    x.length === grid.length && Array.from(x).every((value, k) => Math.abs(value - grid[place(k)]) <= slack);
  if (agrees((k) => k)) return y;
  return agrees((k) => last - k) ? Float64Array.from(y).reverse() : undefined;
}

const unitsDiffer = (a: Spectrum, b: Spectrum): boolean =>
  !!a.units && !!b.units && a.units.toLowerCase() !== b.units.toLowerCase();

function namesOfGrid(grid: ArrayLike<number>): string[] {
  const [short, long] = [DIGITS, 12].map((digits) =>
    Array.from(grid, (x) => String(Number(x.toPrecision(digits)))),
  );
  return new Set(short).size < new Set(long).size ? long : short;
}

function describeGrid({ name, x }: Spectrum): string {
  const [first, last] = namesOfGrid([x[0], x[x.length - 1]]);
  return `${name} has ${counted(x.length, 'point')} from ${first} to ${last}`;
}

export function spectraTable(spectra: readonly Spectrum[], name: string, settings: ImportSettings): Dataset {
  const [first] = spectra;
  requireTableSize(name, spectra.length, first.x.length);
  const rows = spectra.map((spectrum) => {
    if (unitsDiffer(first, spectrum)) {
      throw new InputError(
        `In ${name}, ${first.name} holds ${first.units}, but ${spectrum.name} holds ${spectrum.units}. Export them all in the same units.`,
      );
    }
    const values = onGrid(spectrum, first.x);
    if (values) return values;
    throw new InputError(
      `The spectra in ${name} are not measured at the same points: ${describeGrid(first)}, and ${describeGrid(spectrum)}. Export them all on one grid.`,
    );
  });
  const columns = namesOfGrid(first.x).map((x, j) =>
    numericColumn(
      x,
      Float64Array.from(rows, (values) => values[j]),
    ),
  );
  const table = tableOf(
    name,
    [rowNamesColumn(spectra.map((spectrum) => spectrum.name)), ...columns],
    settings,
  );
  const doubt = spectra.find((spectrum) => spectrum.doubt)?.doubt;
  return { ...table, spectra, notices: [...table.notices, ...(doubt ? [doubt] : [])] };
}

/** One table where the spectra are observations of one kind, and otherwise an object for each. */
export function spectraFile(
  format: FileFormat,
  spectra: readonly Spectrum[],
  name: string,
  areRows = true,
): DataFile {
  if (
    spectra.some(
      ({ x, y }) => x.length === 0 || x.length !== y.length || !Array.from(x).every(Number.isFinite),
    )
  ) {
    throw damaged(name);
  }
  const reader =
    (some: readonly Spectrum[]): PartReader =>
    (shown, given) =>
      spectraTable(some, shown, given);
  const areAlike = spectra.every((one) => onGrid(one, spectra[0].x) && !unitsDiffer(one, spectra[0]));
  if (spectra.length === 1 || (spectra.length > 0 && areRows && areAlike)) {
    return singlePart(format, reader(spectra));
  }
  const names = uniqueNames(
    spectra.map((spectrum) => spectrum.name),
    [],
  );
  return { format, parts: new Map(spectra.map((spectrum, k) => [names[k], reader([spectrum])])) };
}
