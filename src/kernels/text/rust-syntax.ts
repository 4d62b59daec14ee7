// The syntax of Rust's regex crate, written anew in RE2's. Its classes are Unicode's, may nest and have set operations.
import { MillraceError } from '../../ir/errors.js';
import { LAST_CODE_POINT, rangesMatching, WORD_CHARACTER } from './code-point-sets.js';

export interface Translation {
  readonly pattern: string;
  /** The name of each group from the first on, or nothing for one that has none. */
  readonly groups: readonly (string | undefined)[];
  /** Whether it has word boundaries that know all scripts. */
  readonly hasUnicodeBoundaries: boolean;
}

/** A set of characters. */
interface Members {
  /** A JavaScript expression that matches one of them. */
  readonly test: string;
  /** How they stand in a class of RE2, where that has a notation for them. */
  readonly listed?: string;
}

const PERL_CLASSES: Readonly<Record<string, Members>> = {
  d: { test: '\\p{Nd}', listed: '\\p{Nd}' },
  D: { test: '\\P{Nd}', listed: '\\P{Nd}' },
  s: { test: '\\p{White_Space}', listed: '\\p{White_Space}' },
  S: { test: '\\P{White_Space}', listed: '\\P{White_Space}' },
  w: { test: WORD_CHARACTER.source, listed: '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\x{200c}\\x{200d}' },
  W: { test: `[^${WORD_CHARACTER.source.slice(1)}` },
};

const ASCII_CLASSES: Readonly<Partial<Record<string, string>>> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\\x00-\\x7f',
  blank: '\\t ',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  space: '\\t-\\r ',
  upper: 'A-Z',
  word: '0-9A-Za-z_',
  xdigit: '0-9A-Fa-f',
};

const ASCII_PERL_CLASSES: Readonly<Record<string, string>> = { d: 'digit', s: 'space', w: 'word' };
const CONTROLS: Readonly<Partial<Record<string, number>>> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 };
const DEEPEST_CLASS = 32;

/** What is wrong in a pattern is mostly left as it is, for RE2 to report. */
export function fromRustPattern(source: string): Translation {
  return new Translator(source).translate();
}

/** Rust's `$1`, `$name`, `${name}` and `$$`, and SQL's `\1`. A group that the pattern lacks is empty. */
export function fromRustReplacement(replacement: string, groups: Translation['groups']): string {
  return replacement
    .replace(/\\{1,2}(\d+)/g, '$${$1}')
    .replace(/\$(?:\$|(\w+)|\{([^}]*)\})?|\\/g, (piece, bare?: string, braced?: string) => {
      const name = bare ?? braced;
      if (name === undefined) return `\\${piece[0]}`;
      const group = /^\d+$/.test(name) ? Number(name) : groups.indexOf(name) + 1 || Infinity;
      return group <= groups.length ? `\${${group}}` : '';
    });
}

class Translator {
  private at = 0;
  /** The letters of the flags that are on. */
  private flags = 'u';
  private readonly outerFlags: string[] = [];
  private readonly groups: (string | undefined)[] = [];
  private readonly boundaries = new Set<'unicode' | 'ascii'>();

  constructor(private readonly source: string) {}

  translate(): Translation {
    let pattern = '';
    while (this.hasMore()) pattern += this.piece();
    if (this.boundaries.size > 1) throw this.refusal('word boundaries of both Unicode and ASCII');
    return { pattern, groups: this.groups, hasUnicodeBoundaries: this.boundaries.has('unicode') };
  }

  private piece(): string {
    if (this.take(/\(/y)) return this.group();
    if (this.take(/\)/y)) {
      this.flags = this.outerFlags.pop() ?? this.flags;
      return ')';
    }
    if (this.take(/\\[<>]|\\b\{[a-z]/y)) throw this.refusal('a boundary for one side of a word');
    const boundary = this.take(/\\[bB]/y);
    if (boundary) this.boundaries.add(this.flags.includes('u') ? 'unicode' : 'ascii');
    const same = boundary ?? this.take(/\{[\d\s,]*\}|\\[Az\d$()*+.?[-^{|}]|[^\\[]/uy);
    if (same) return same[0][0] === '{' ? same[0].replace(/\s/g, '') : same[0];
    if (this.take(/\\W/y)) return `[^${this.listed(this.perlClass('w'))}]`;
    if (this.take(/\[\^/y)) return `[^${this.listed(this.classBody(0))}]`;
    return `[${this.listed(this.take(/\[/y) ? this.classBody(0) : (this.namedClass() ?? range(this.character())))}]`;
  }

  private group(): string {
    const setting = this.take(/\?([A-Za-z]*)(?:-([A-Za-z]*))?([:)])/y);
    if (setting?.[3] !== ')') this.outerFlags.push(this.flags);
    if (!setting) {
      const name = this.take(/\?P?<([^>=!]*)>/y)?.[1];
      if (this.source[this.at] === '?') throw this.refusal('a group of an unknown kind');
      this.groups.push(name);
      return '(';
    }
    const [, on, off = '', end] = setting;
    const unknown = /[^imsUux]/.exec(on + off);
    if (unknown) throw this.refusal(`the flag ${unknown[0]}`);
    this.flags = [...new Set(this.flags + on)].filter((flag) => !off.includes(flag)).join('');
    const kept = `${on}-${off}`.replace(/[ux]/g, '').replace(/-$/, '');
    return kept === '' && end === ')' ? '' : `(?${kept}${end}`;
  }

  /** Up to the closing bracket. The operators have one precedence, below that of a union. */
  private classBody(depth: number): Members {
    if (depth > DEEPEST_CLASS) throw this.refusal('deeply nested classes');
    const leading = this.take(/-+|\]/y)?.[0].charCodeAt(0);
    let members = this.union(depth, leading === undefined ? [] : [range(leading)]);
    for (let operator; (operator = this.take(/&&|--|~~/y)?.[0]);) {
      const [a, b] = [members.test, this.union(depth, []).test];
      const either = operator === '~~' ? `(?:${a}|${b})` : a;
      members = {
        test: operator === '&&' ? `(?=${b})${a}` : `(?!${operator === '~~' ? `(?=${a})` : ''}${b})${either}`,
      };
      if (members.test.length > 64 * this.source.length) throw this.refusal('so many set operations');
    }
    if (!this.take(/\]/y)) throw this.refusal('an unclosed class');
    return members;
  }

  private union(depth: number, parts: Members[]): Members {
    while (this.hasMore() && !this.sees(/\]|&&|--|~~/y)) parts.push(this.classItem(depth));
    const listed = parts.map((part) => part.listed);
    const test = parts.length > 0 ? `(?:${parts.map(({ test }) => test).join('|')})` : '[]';
    return { test, listed: listed.includes(undefined) ? undefined : listed.join('') };
  }

  private classItem(depth: number): Members {
    const [whole, negation, name] = this.sees(/\[:(\^?)([a-z]+):\]/y) ?? [];
    if (whole && Object.hasOwn(ASCII_CLASSES, name)) {
      this.at += whole.length;
      return asciiClass(name, negation);
    }
    if (this.take(/\[\^/y)) return complement(this.classBody(depth + 1));
    if (this.take(/\[/y)) return this.classBody(depth + 1);
    const named = this.namedClass();
    if (named) return named;
    const first = this.character();
    const last = this.hasMore() && this.take(/-(?![\]-]|$)/y) && this.hasMore() ? this.character() : first;
    if (last < first) throw this.refusal('a range that runs backward');
    return range(first, last);
  }

  private namedClass(): Members | undefined {
    const perl = this.take(/\\([dsw])/iy);
    if (perl) return this.perlClass(perl[1]);
    const found = this.take(/\\(p)(?:\{([^}]*)\}|([A-Z]))/iy);
    if (!found) return undefined;
    const [whole, letter, braced = found[3]] = found;
    if (/^(?:[LMNPSZ]|L[lmotu]|N[dlo]|M[cen])$/.test(braced)) return { test: `\\${letter}{${braced}}`, listed: whole };
    const test = propertyTest(braced.replace('!=', '='));
    if (!test) throw this.refusal(`the class ${whole}`);
    return (letter === 'P') === braced.includes('!=') ? { test } : complement({ test });
  }

  private perlClass(letter: string): Members {
    if (this.flags.includes('u')) return PERL_CLASSES[letter];
    return asciiClass(ASCII_PERL_CLASSES[letter.toLowerCase()], letter < 'a' ? '^' : '');
  }

  private character(): number {
    const hex = this.take(/\\(?:[xuU]\{([\da-fA-F]+)\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y);
    const [, escaped, plain] = hex ? [] : (this.take(/\\([A-Za-z\d])|\\?(.)/suy) ?? []);
    const point = hex ? parseInt(hex.slice(1).join(''), 16) : escaped ? CONTROLS[escaped] : plain.codePointAt(0);
    if (point === undefined || point > LAST_CODE_POINT) throw this.refusal(`the escape ${hex?.[0] ?? `\\${escaped}`}`);
    return point;
  }

  private listed({ test, listed }: Members): string {
    if (listed) return listed;
    const ranges = rangesMatching(new RegExp(test, this.flags.includes('i') ? 'iu' : 'u'));
    return ranges.map((bound, i) => (i % 2 === 0 ? '' : '-') + spelt(bound)).join('') || '\\P{Any}';
  }

  /** Passes over the space and comments that the flag `x` allows. */
  private hasMore(): boolean {
    if (this.flags.includes('x')) while (this.take(/\p{White_Space}+|#[^\n]*/uy));
    return this.at < this.source.length;
  }

  private sees(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.at;
    return token.exec(this.source) ?? undefined;
  }

  private take(token: RegExp): RegExpExecArray | undefined {
    const found = this.sees(token);
    this.at += found?.[0].length ?? 0;
    return found;
  }

  private refusal(what: string): MillraceError {
    return new MillraceError('unsupported', `the regular expression ${JSON.stringify(this.source)} has ${what}`);
  }
}

function range(first: number, last = first): Members {
  const [from, to] = [first, last].map((point) => `\\u{${point.toString(16)}}`);
  return { test: `[${from}-${to}]`, listed: first === last ? spelt(first) : `${spelt(first)}-${spelt(last)}` };
}

function spelt(point: number): string {
  const character = String.fromCodePoint(point);
  if (/[\da-z]/i.test(character)) return character;
  return /[!-~]/.test(character) ? `\\${character}` : `\\x{${point.toString(16)}}`;
}

function asciiClass(name: string, negation: string): Members {
  return { test: `[${negation}${ASCII_CLASSES[name]}]`, listed: `[:${negation}${name}:]` };
}

function complement({ test }: Members): Members {
  return { test: `(?!${test})[^]` };
}

/** Rust is loose about the spelling of a property, and takes a script's name alone. JavaScript does neither. */
function propertyTest(name: string): string | undefined {
  if (!/^[\w :=-]+$/.test(name)) return undefined;
  const exact = name.replace(':', '=').replace(/[ -]/g, '_');
  const titled = exact.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  const spellings = [exact, titled.replace(/^(?:Sc|Scx|Gc)=/, (key) => key.toLowerCase()), exact.toUpperCase()];
  return [...spellings, `sc=${titled}`].map((each) => `\\p{${each}}`).find(isValid);
}

function isValid(source: string): boolean {
  try {
    return Boolean(new RegExp(source, 'u'));
  } catch {
    return false;
  }
}
