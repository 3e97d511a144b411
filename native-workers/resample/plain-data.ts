/** `value` with each part that `matches` replaced, at any depth. What holds none is shared, not copied. */
export function replaceParts<Part extends object>(
  value: unknown,
  matches: (part: object) => part is Part,
  change: (part: Part) => unknown,
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (matches(value)) return change(value);
  if (ArrayBuffer.isView(value) || (Array.isArray(value) && typeof value[0] !== 'object')) return value;
  const members: unknown[] = Object.values(value);
  const changed = members.map((member) => replaceParts(member, matches, change));
  if (changed.every((member, k) => Object.is(member, members[k]))) return value;
  return Array.isArray(value)
    ? changed
    : Object.fromEntries(Object.keys(value).map((key, k) => [key, changed[k]]));
}
