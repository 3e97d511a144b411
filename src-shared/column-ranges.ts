import { InputError, unknownName } from './errors.ts';

/**
 * Positions of the wanted columns. An entry is a name or, failing that, a range "first..last" in the file's order.
 * `source` names the data in messages.
 */
export function resolveColumns(
  wanted: readonly string[],
  names: readonly string[],
  source: string,
): number[] {
  const positions = new Map(names.map((name, position) => [name, position]));

  function positionOf(name: string): number {
    const position = positions.get(name) ?? positions.get(name.normalize());
    if (position === undefined) throw unknownName(`${source} has no column "${name}"`, name, names);
    return position;
  }

  return wanted.flatMap((entry) => {
    // Names may hold dots themselves, so every ".." is a candidate for the split.
    const splits = [...entry.matchAll(/(?<=.)(?=\.\..)/g)].map(({ index }) => [
      entry.slice(0, index),
      entry.slice(index + 2),
    ]);
    if (positions.has(entry) || splits.length === 0) return positionOf(entry);
    const ends = splits.find((pair) => pair.every((name) => positions.has(name))) ?? splits[0];
    const [first, last] = ends.map(positionOf);
    if (first > last) {
      throw new InputError(
        `The range "${entry}" runs backwards in ${source}. Write "${ends[1]}..${ends[0]}".`,
      );
    }
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
}
