// HDF5, and MATLAB's version 7.3, which is built on it. The library works on a copy in its own memory, so links in a
// file reach no other file.
import { Dataset, File, Group, ready, Reference } from 'h5wasm';
import { requireNesting, requireTableSize } from '../../../src-shared/limits.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { arrayDataset } from '../arrays.ts';
import type { DataFile, PartReader } from '../data-file.ts';
import { damaged, orDamaged } from '../faults.ts';
import { requireInflatedSize } from './inflate.ts';
import { labelReader, numberReader, refusal, rowsOfCharacters } from './matlab.ts';
import { denseEntries } from './sparse.ts';

export { ready };

type Item = Dataset | Group;
/** Finds an item again in the file, which is open only while it is read. */
type Finder = (file: File) => unknown;

interface Walk {
  readonly name: string;
  readonly file: File;
  readonly parts: Map<string, PartReader>;
  /** A reader that opens the file again, and hands the item to `read`. */
  later(find: Finder, read: (item: Item) => PartReader): PartReader;
  visited: number;
}

const CLASS = { integer: 0, float: 1, string: 3, reference: 7, enumeration: 8 };
/** Links can make a file's tree endless. */
const MAX_ITEMS = 100_000;
let opened = 0;

const isItem = (item: unknown): item is Item => item instanceof Dataset || item instanceof Group;
const attributeOf = (item: Item, key: string): unknown => item.attrs[key]?.value;
const holdsNumbers = ({ metadata }: Dataset): boolean =>
  [CLASS.integer, CLASS.float, CLASS.enumeration].includes(metadata.type);

function withFile<Value>(
  bytes: Buffer,
  name: string,
  use: (file: File) => Value | Promise<Value>,
): Promise<Value> {
  return orDamaged(name, async () => {
    const library = await ready;
    library.activate_throwing_error_handler();
    const path = `/file-${opened++}`;
    library.FS.createDataFile('/', path.slice(1), bytes, true, false, true);
    let file: File | undefined;
    try {
      file = new File(path, 'r');
      return await use(file);
    } finally {
      file?.close();
      library.FS.unlink(path);
    }
  });
}

function cellsOf(item: unknown, name: string): ArrayLike<unknown> {
  if (!(item instanceof Dataset)) return [];
  const size = sizeOf(item.shape ?? [0]);
  requireTableSize(name, size, 1);
  requireInflatedSize(name, size * item.metadata.size);
  const { value } = item;
  return Array.isArray(value) || ArrayBuffer.isView(value) ? (value as ArrayLike<unknown>) : [value];
}

function numbersOf(item: unknown, name: string): ArrayLike<number> {
  const cells = cellsOf(item, name);
  return typeof cells[0] === 'number' ? (cells as ArrayLike<number>) : Float64Array.from(cells, Number);
}

function enter(walk: Walk, depth: number): void {
  requireNesting(walk.name, depth);
  if (++walk.visited > MAX_ITEMS) throw damaged(walk.name);
}

function collectPlain(walk: Walk, path: string, depth = 0): void {
  enter(walk, depth);
  const find: Finder = (file) => file.get(`/${path}`);
  const item = path ? find(walk.file) : walk.file;
  if (item instanceof Group) {
    for (const key of item.keys()) collectPlain(walk, path ? `${path}/${key}` : key, depth + 1);
  }
  if (!(item instanceof Dataset) || !item.shape?.length || item.shape.includes(0)) return;
  const { shape } = item;
  const read =
    (found: Item): PartReader =>
    (name, given) =>
      holdsNumbers(found as Dataset)
        ? arrayDataset({ shape, fastest: 'last', entries: () => numbersOf(found, name) }, name, given)
        : labelReader(Array.from(cellsOf(found, name), (cell) => String(cell).trim()))(name, given);
  const isRead = holdsNumbers(item) || (item.metadata.type === CLASS.string && shape.length === 1);
  walk.parts.set(
    path,
    isRead ? walk.later(find, read) : refusal('records or other values that are no plain numbers'),
  );
}

/** MATLAB writes its axes in reverse, so that the entries lie as in its own memory. */
const shapeOf = ({ shape }: Dataset): number[] => (shape ?? [0]).toReversed();
const isEmpty = (item: Item): boolean => Boolean(Number(attributeOf(item, 'MATLAB_empty') ?? 0));

function linesOf(item: Dataset, name: string): string[] {
  return rowsOfCharacters(
    Array.from(numbersOf(item, name), (unit) => String.fromCharCode(unit)),
    shapeOf(item)[0],
  );
}

function referencesIn(item: unknown, name: string): Finder[] {
  return Array.from(
    cellsOf(item, name),
    (reference) => (file: File) => reference instanceof Reference && file.dereference(reference),
  );
}

function collectCells(walk: Walk, item: Dataset, path: string, depth: number): void {
  const finders = referencesIn(item, walk.name);
  const cells = finders.map((find) => find(walk.file));
  const isLabel = (cell: unknown): cell is Dataset =>
    cell instanceof Dataset &&
    (isEmpty(cell) || (attributeOf(cell, 'MATLAB_class') === 'char' && shapeOf(cell)[0] === 1));
  if (shapeOf(item).includes(cells.length) && cells.every(isLabel)) {
    walk.parts.set(
      path,
      labelReader(cells.map((cell) => (isEmpty(cell) ? '' : (linesOf(cell, walk.name)[0] ?? '')))),
    );
  } else finders.forEach((find, k) => collectMatlab(walk, find, `${path}{${k + 1}}`, depth + 1));
}

function collectFields(walk: Walk, item: Group, find: Finder, path: string, depth: number): void {
  for (const key of item.keys()) {
    const field = item.get(key);
    // In an array of structures, a field is a list of references without a class.
    if (
      field instanceof Dataset &&
      field.metadata.type === CLASS.reference &&
      !attributeOf(field, 'MATLAB_class')
    ) {
      const finders = referencesIn(field, walk.name);
      finders.forEach((one, k) =>
        collectMatlab(walk, one, `${path}${finders.length > 1 ? `(${k + 1})` : ''}.${key}`, depth + 1),
      );
    } else collectMatlab(walk, (file) => (find(file) as Group).get(key), `${path}.${key}`, depth + 1);
  }
}

function sparseReader(item: Item, name: string): PartReader {
  const [rowOf, starts, values] = ['ir', 'jc', 'data'].map((key) => (item as Group).get(key));
  if (values instanceof Dataset && !holdsNumbers(values)) return refusal('complex numbers');
  const parts = [rowOf, starts, values].map((part) => numbersOf(part, name));
  const shape = [Number(attributeOf(item, 'MATLAB_sparse')), parts[1].length - 1];
  return numberReader(shape, () => denseEntries(shape, parts, name));
}

/** The objects get the names that they have in version 7. */
function collectMatlab(walk: Walk, find: Finder, path: string, depth = 0): void {
  enter(walk, depth);
  const { name, parts } = walk;
  const item = find(walk.file);
  if (!isItem(item) || isEmpty(item)) return;
  const kind = attributeOf(item, 'MATLAB_class');
  if (item instanceof Group) {
    if (attributeOf(item, 'MATLAB_sparse') !== undefined) {
      parts.set(
        path,
        walk.later(find, (found) => sparseReader(found, name)),
      );
    } else if (kind !== 'function_handle') collectFields(walk, item, find, path, depth);
  } else if (kind === 'cell') collectCells(walk, item, path, depth);
  else if (kind === 'char') {
    if (shapeOf(item)[0] > 1) parts.set(path, labelReader(linesOf(item, name)));
  } else if (!/^(double|single|logical|u?int\d+)$/.test(String(kind))) {
    parts.set(path, refusal('a table or another object'));
  } else if (!holdsNumbers(item)) parts.set(path, refusal('complex numbers'));
  else {
    const shape = shapeOf(item);
    parts.set(
      path,
      walk.later(find, (found) => numberReader(shape, () => numbersOf(found, name))),
    );
  }
}

export function openHdf5(bytes: Buffer, name: string, format: 'matlab' | 'hdf5'): Promise<DataFile> {
  const later: Walk['later'] = (find, read) => (shown, given) =>
    withFile(bytes, name, (file) => read(find(file) as Item)(shown, given));
  return withFile(bytes, name, (file) => {
    const walk: Walk = { name, file, parts: new Map(), later, visited: 0 };
    if (format === 'hdf5') collectPlain(walk, '');
    // "#refs#" and "#subsystem#" are MATLAB's own stores.
    else {
      for (const key of file.keys()) {
        if (!key.startsWith('#')) collectMatlab(walk, (open) => open.get(key), key);
      }
    }
    return { format, parts: walk.parts };
  });
}
