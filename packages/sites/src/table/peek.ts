/** The first items of a stream, and the whole stream again. */
export async function peek<Item>(
  source: AsyncIterable<Item>,
  enough: number,
  sizeOf: (item: Item) => number,
): Promise<{ head: Item[]; all: AsyncIterable<Item> }> {
  const iterator = source[Symbol.asyncIterator]();
  const head: Item[] = [];
  for (let size = 0; size < enough; ) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    size += sizeOf(next.value);
  }
  return { head, all: resume(head, iterator) };
}

/** These items, then what the iterator has left. */
export function resume<Item>(head: readonly Item[], iterator: AsyncIterator<Item>): AsyncIterable<Item> {
  let index = 0;
  const resumed: AsyncIterator<Item> = {
    next: () => (index < head.length ? Promise.resolve({ value: head[index++]! }) : iterator.next()),
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
  };
  return { [Symbol.asyncIterator]: () => resumed };
}
