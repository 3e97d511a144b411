// Lists are typed with semicolons, because names and codes may hold commas.

export function listOf(text: string): string[] {
  return text
    .split(';')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** undefined for an empty list, which is how a setting says "none" or "all". */
export function optionalListOf(text: string): string[] | undefined {
  const items = listOf(text);
  return items.length > 0 ? items : undefined;
}

export function textOf(items: readonly string[] = []): string {
  return items.join('; ');
}
