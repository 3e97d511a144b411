// Several files of one spectrum, image or volume each, as one dataset whose rows are named by the files.
import type { ArrayMode, Dataset, ImportSettings, Spectrum } from '../../src-shared/dataset.ts';
import { InputError } from '../../src-shared/errors.ts';
import { requireTableSize } from '../../src-shared/limits.ts';
import { counted, quotedList } from '../../src-shared/wording.ts';
import { sizeOf } from '../linalg/tensor.ts';
import { arrayDataset } from './arrays.ts';
import { requireUsable } from './column-lookup.ts';
import { type DataFile, type PartReader, singlePart } from './data-file.ts';
import { spectraTable } from './spectra.ts';
import { extensionOf, type Member } from './stack-members.ts';
import { FIRST_ROW_NOTICES } from './table/layout.ts';

interface Block {
  readonly shape: readonly number[];
  /** In row-major order. */
  readonly values: Float64Array;
  readonly axes: readonly Partial<ArrayMode>[];
}

/** Reads one file of the stack, without its variables and recipe. */
export type MemberReader = (member: Member, settings: ImportSettings) => Promise<Dataset>;

function isOrdered(x: Float64Array): boolean {
  const direction = Math.sign(x[1] - x[0]);
  return (
    x.length > 1 &&
    direction !== 0 &&
    x.every((value, i) => i === 0 || Math.sign(value - x[i - 1]) === direction)
  );
}

/** A table of two columns whose first only rises or only falls is a spectrum. Any other is a matrix. */
function observationIn(read: Dataset, label: string): Spectrum | Block {
  const { name, rows, spectra, fromArray } = read;
  if (spectra?.length === 1) return { ...spectra[0], name: label, doubt: undefined };
  if (spectra) {
    throw new InputError(
      `${name} holds ${spectra.length} spectra, but each file of a stack must hold one. Open it by itself.`,
    );
  }
  const columns = read.columns.filter(({ kind }) => kind !== 'row names');
  for (const column of columns) {
    requireUsable(column, read);
    if (column.levels) {
      throw new InputError(
        `"${column.name}" in ${name} holds text, but each file of a stack must hold one spectrum, image or volume of numbers. Leave the file out, or open it by itself.`,
      );
    }
  }
  if (!fromArray && columns.length === 2 && isOrdered(columns[0].values)) {
    return { name: label, x: columns[0].values, y: columns[1].values };
  }

  const values = new Float64Array(rows * columns.length);
  columns.forEach((column, j) =>
    column.values.forEach((value, i) => (values[i * columns.length + j] = value)),
  );
  const inner = fromArray ? read.shape : [columns.length];
  const labelled =
    read.settings.header && inner.length === 1 ? [{ labels: columns.map((column) => column.name) }] : [];
  const axes = [{ labels: read.observations?.labels }, ...(read.modes ?? labelled)];
  const full = [rows, ...inner];
  const kept = [...full.keys()].filter((k) => full[k] > 1);
  return { shape: kept.map((k) => full[k]), values, axes: kept.map((k) => axes[k] ?? {}) };
}

function describe(one: Spectrum | Block): string {
  return 'x' in one ? 'a spectrum' : `an array of ${one.shape.join(' × ') || 1}`;
}

function stackOfBlocks(
  blocks: readonly Block[],
  labels: string[],
  name: string,
  given: ImportSettings,
): Dataset {
  const [{ shape, axes }] = blocks;
  function entries(): Float64Array {
    const all = new Float64Array(blocks.length * sizeOf(shape));
    blocks.forEach(({ values }, i) => all.set(values, i * values.length));
    return all;
  }
  const array = {
    shape: [blocks.length, ...shape],
    fastest: 'last',
    entries,
    axes: [{ labels }, ...axes],
  } as const;
  return arrayDataset(array, name, given);
}

/** `leftOut` are the other files of their folder. */
export function openStack(
  members: readonly Member[],
  leftOut: readonly string[],
  read: MemberReader,
): DataFile {
  const readAll: PartReader = async (name, given, report) => {
    const { variables, categorical, ...shared } = given;
    if ((given.observationAxis ?? 1) > 1) {
      throw new InputError(
        `Each file in ${name} is one observation, so it has no "observationAxis". Leave that out.`,
      );
    }
    const labels = members.map((member) =>
      member.name.slice(0, member.name.length - extensionOf(member.name).length),
    );
    const twice = labels.find((label, i) => labels.indexOf(label) < i);
    if (twice !== undefined) {
      throw new InputError(
        `Two files in ${name} are called "${twice}". Rename one, since the files name the rows.`,
      );
    }

    const observations: (Spectrum | Block)[] = [];
    const notices = new Map<string, string[]>();
    for (const [i, member] of members.entries()) {
      const dataset = await read(member, shared);
      const one = observationIn(dataset, labels[i]);
      const first = observations[0] ?? one;
      if (describe(one) !== describe(first)) {
        throw new InputError(
          `In ${name}, ${members[0].name} holds ${describe(first)}, but ${member.name} holds ${describe(one)}. Stack files of one kind and size.`,
        );
      }
      if ('axes' in one && 'axes' in first && JSON.stringify(one.axes) !== JSON.stringify(first.axes)) {
        throw new InputError(
          `In ${name}, ${member.name} names its rows or columns otherwise than ${members[0].name}. Give them the same names, in the same order.`,
        );
      }
      requireTableSize(name, members.length, ('x' in one ? one.x : one.values).length);
      observations.push(one);
      for (const notice of dataset.notices) {
        // A spectrum without names is as instruments write it.
        if ('x' in one && notice === FIRST_ROW_NOTICES.data) continue;
        if (!notices.get(notice)?.push(member.name)) notices.set(notice, [member.name]);
      }
      report?.((i + 1) / members.length);
    }

    const spectra = observations.filter((one) => 'x' in one);
    const blocks = observations.filter((one) => 'values' in one);
    const stack =
      spectra.length > 0 ? spectraTable(spectra, name, given) : stackOfBlocks(blocks, labels, name, given);
    const told = [...notices]
      .slice(0, 5)
      .map(
        ([notice, files]) =>
          `In ${files.length === members.length ? 'each file' : quotedList(files, 3)}: ${notice}`,
      );
    if (leftOut.length > 0) {
      told.push(
        `${counted(leftOut.length, 'file')} of another kind ${leftOut.length === 1 ? 'was' : 'were'} left out: ${quotedList(leftOut, 4)}.`,
      );
    }
    return {
      ...stack,
      settings: { ...stack.settings, header: given.header },
      notices: [...stack.notices, ...told],
    };
  };
  return singlePart('stack', readAll);
}
