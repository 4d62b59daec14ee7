/** The position of `name`: an exact match, else the only match ignoring case, else -1. */
export function findByName(candidates: readonly string[], name: string): number {
  const exact = candidates.indexOf(name);
  if (exact >= 0) return exact;
  const wanted = name.toLowerCase();
  const matches = (candidate: string): boolean => candidate.toLowerCase() === wanted;
  const first = candidates.findIndex(matches);
  return first === candidates.findLastIndex(matches) ? first : -1;
}
