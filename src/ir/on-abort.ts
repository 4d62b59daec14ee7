const watchers = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `react` when the signal aborts, unless the returned function has been called. All watchers of a signal share one
 * listener, since Node warns of a leak from the eleventh.
 */
export function onAbort(signal: AbortSignal | undefined, react: () => void): () => void {
  if (!signal) return () => undefined;
  const all = watchers.get(signal) ?? new Set();
  const own = (): void => react();
  watchers.set(signal, all.add(own));
  signal.addEventListener('abort', notify);
  return () => {
    if (all.delete(own) && all.size === 0) signal.removeEventListener('abort', notify);
  };
}

/** Like `onAbort`, and reacts at once if the signal has aborted already. */
export function whenAborted(signal: AbortSignal | undefined, react: () => void): () => void {
  if (signal?.aborted) react();
  return onAbort(signal, react);
}

function notify(this: AbortSignal): void {
  const all = watchers.get(this)!;
  for (const react of [...all]) if (all.has(react)) react();
}
