export function formatCount(count: number): string {
  // By hand, because the first use of Intl costs more than a small fit.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 row", "2,000 rows" */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** "a, b and c", ending in "and 12 more" past `limit` items. */
export function listed(items: readonly string[], limit = 8): string {
  const shown =
    items.length > limit
      ? [...items.slice(0, limit - 1), `${formatCount(items.length - limit + 1)} more`]
      : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

export function quotedList(names: readonly string[], limit = 8): string {
  return listed(
    names.map((name) => `"${name}"`),
    limit,
  );
}

export function formatDuration(seconds: number): string {
  if (seconds < 0.9995) return `${Math.max(1, Math.round(seconds * 1000))} ms`;
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** The first of `name`, "`name` 2", "`name` 3", … that is not taken. */
export function freeName(name: string, isTaken: (candidate: string) => boolean): string {
  let free = name;
  for (let copy = 2; isTaken(free); copy++) free = `${name} ${copy}`;
  return free;
}

/** Makes a title safe as a file name on every system. */
export function fileNameOf(title: string): string {
  return (
    title
      .replace(/[^\p{L}\p{N}._ +-]+/gu, '-')
      .replace(/^[-. ]+|[-. ]+$/g, '')
      .slice(0, 100) || 'untitled'
  );
}
