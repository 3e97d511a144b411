// A cluster may have only Node 20, which lacks Map.groupBy and Object.groupBy.
function groupBy<Key, Item>(
  items: Iterable<Item>,
  keyOf: (item: Item, index: number) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  let index = 0;
  for (const item of items) {
    const key = keyOf(item, index++);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function supplyWhatNodeLacks(): void {
  Map.groupBy ??= groupBy;
  Object.groupBy ??= (items, keyOf) =>
    Object.assign(Object.create(null), Object.fromEntries(groupBy(items, keyOf)));
}
