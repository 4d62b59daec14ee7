/**
 * A generator's `return` waits for a pending `next`, which may be waiting for a source that has stalled. This one first
 * calls `stop` in that case, which must end the wait.
 */
export function leavable<T>(
  generator: AsyncGenerator<T, void, undefined>,
  stop: () => void,
): AsyncGenerator<T, void, undefined> {
  const [next, leave] = [generator.next.bind(generator), generator.return.bind(generator)];
  let pending = 0;
  generator.next = () => (pending++, next().finally(() => pending--));
  generator.return = (value) => {
    if (pending > 0) stop();
    return leave(value);
  };
  return generator;
}
