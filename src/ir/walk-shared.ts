/** Like `items.map`, but gives `items` itself when no item changes. Most rules change nothing, and then it copies nothing. */
export function mapShared<T>(items: readonly T[], map: (item: T, index: number) => T): readonly T[] {
  let changed: T[] | undefined;
  for (let i = 0; i < items.length; i++) {
    const item = map(items[i], i);
    if (item !== items[i]) (changed ??= items.slice())[i] = item;
  }
  return changed ?? items;
}
