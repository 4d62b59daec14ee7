/** Asks for up to `depth` items beyond the one in use. When it ends, nothing is being read any more. */
export async function* readAhead<T>(source: AsyncGenerator<T>, depth: number): AsyncGenerator<T> {
  function* requests(): Generator<Promise<IteratorResult<T>>> {
    for (;;) yield source.next();
  }
  try {
    for await (const result of startAhead(requests(), depth)) {
      if (result.done) return;
      yield result.value;
    }
  } finally {
    await source.return(undefined);
  }
}

/** The results in order, with up to `depth` more under way. A failure waits its turn. */
export async function* startAhead<T>(work: Iterable<Promise<T>>, depth: number): AsyncGenerator<T> {
  const pending: Promise<T>[] = [];
  try {
    for (const started of work) {
      started.catch(() => undefined);
      if (pending.push(started) > depth) yield pending.shift()!;
    }
    while (pending.length > 0) yield pending.shift()!;
  } finally {
    await Promise.allSettled(pending);
  }
}
