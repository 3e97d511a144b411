import type { Range } from './folder.ts';

export const lengthOf = ([start, end]: Range): number => end - start;

/** What `covered` leaves of `whole`, in order. They may overlap. */
export function gapsIn(whole: Range, covered: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let next = whole[0];
  for (const [start, end] of [...covered.toSorted(([a], [b]) => a - b), [whole[1], whole[1]]]) {
    if (Math.min(start, whole[1]) > next) gaps.push([next, Math.min(start, whole[1])]);
    next = Math.max(next, end);
  }
  return gaps;
}

/** Cuts the ranges into `parts` of about equal length. There are fewer if the tasks are, and more if the ranges are. */
export function cutInto(ranges: readonly Range[], parts: number): Range[] {
  let tasksLeft = ranges.reduce((sum, range) => sum + lengthOf(range), 0);
  let partsLeft = Math.min(parts, tasksLeft);
  return ranges.flatMap((range, k) => {
    const length = lengthOf(range);
    const [fair, spare] = [Math.round((partsLeft * length) / tasksLeft), partsLeft - (ranges.length - k - 1)];
    const share = Math.max(1, Math.min(fair, spare, length));
    tasksLeft -= length;
    partsLeft -= share;
    const edge = (part: number): number => range[0] + Math.floor((part * length) / share);
    return Array.from({ length: share }, (_, part): Range => [edge(part), edge(part + 1)]);
  });
}
