/** An escape, a class, the opening of a group, a counted repeat, or one character. */
const TOKEN =
  /\\Q.*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\[pP].|\\x..|\\[0-7]{1,3}|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\(\?[=!]|\{\d+\}|./gsu;

/** Tokens that do not match exactly one character. */
const NOT_ONE_CHARACTER = /^(?:[()*+?^${]|\\[AbBzCQ])/;

/** A pattern that ends in a lookahead, as two that RE2 takes: what comes before it, and one that consumes what it tests. */
export interface SplitPattern {
  readonly before: string;
  readonly ahead: string;
}

/** Nothing unless a lookahead ends the pattern. A negative one must have alternatives of fixed lengths. */
export function splitAtLookahead(pattern: string): SplitPattern | undefined {
  const tokens = pattern.match(TOKEN) ?? [];
  if (tokens.at(-1) !== ')') return undefined;
  let start = tokens.length - 1;
  for (let depth = 1; depth > 0 && --start >= 0;)
    depth += Number(tokens[start] === ')') - Number(tokens[start][0] === '(');
  const inner = tokens.slice(start + 1, -1);
  const ahead = tokens[start] === '(?=' ? `(?:${inner.join('')})` : tokens[start] === '(?!' ? noneOf(inner) : undefined;
  return ahead === undefined ? undefined : { before: tokens.slice(0, start).join(''), ahead };
}

/** Steps over as many characters as each alternative has, shortest first, and looks behind for it. */
function noneOf(tokens: readonly string[]): string | undefined {
  const alternatives = [{ source: '', length: 0 }];
  for (const [i, token] of tokens.entries()) {
    const last = alternatives.at(-1)!;
    const repeats = /^\{\d+\}$/.test(token) && last.length > 0 && tokens[i - 1][0] !== '{';
    if (token === '|') alternatives.push({ source: '', length: 0 });
    else if (!repeats && NOT_ONE_CHARACTER.test(token)) return undefined;
    else
      Object.assign(last, {
        source: last.source + token,
        length: last.length + (repeats ? Number(token.slice(1, -1)) - 1 : 1),
      });
  }
  return alternatives
    .sort((a, b) => a.length - b.length)
    .reduceRight((rest, { source, length }, i) => {
      const step = length - (alternatives[i - 1]?.length ?? 0);
      const checked = `(?s:.{${step}})(?<!${source})${rest}`;
      return step === 0 ? checked : `(?:${checked}|(?s:.{0,${step - 1}})\\z)`;
    }, '');
}
