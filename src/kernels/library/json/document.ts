import { MillraceError } from '../../../ir/errors.js';

/** JSON, where a list may also end in a comma, and a number may be `NaN` or `Infinity` in any letter case. */
const TOKEN =
  /[ \t\n\r]*([[\]{}:,]|"[^"\\]*(?:\\.[^"\\]*)*"|true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|-?[A-Za-z]+|$)/sy;
const NOT_FINITE = /^-?(?:nan|inf|infinity)$/i;
const INTEGER = /^-?\d+$/;

type Expected = 'value' | 'key' | 'colon' | 'separator';

/** A valid text as a flat list of tokens, so that no depth needs recursion. A value is known by its first token's index. */
export class JsonDocument {
  private constructor(
    private readonly tokens: readonly string[],
    /** For each opening bracket, the index of its closing one. */
    private readonly closings: ReadonlyMap<number, number>,
  ) {}

  static of(text: string): JsonDocument {
    const document = JsonDocument.parse(text);
    if (document) return document;
    throw new MillraceError('execution', `${JSON.stringify(text.slice(0, 80))} is not JSON`);
  }

  static parse(text: string): JsonDocument | undefined {
    const [tokens, open, closings] = [[] as string[], [] as number[], new Map<number, number>()];
    let expected: Expected = 'value';
    TOKEN.lastIndex = 0;
    for (let token; (token = TOKEN.exec(text)?.[1]) !== undefined; tokens.push(token)) {
      const container = open.length > 0 ? tokens[open.at(-1)!] : undefined;
      if (expected === 'separator' && !container) return token === '' ? new JsonDocument(tokens, closings) : undefined;
      const first: Expected = container === '{' ? 'key' : 'value';
      if (container && token === (container === '{' ? '}' : ']') && (expected === 'separator' || expected === first)) {
        if (tokens.at(-1) === ',') tokens.pop();
        closings.set(open.pop()!, tokens.length);
        expected = 'separator';
      } else if (expected === 'value' && (token === '[' || token === '{')) {
        open.push(tokens.length);
        expected = token === '{' ? 'key' : 'value';
      } else if (expected === 'value' && isScalar(token)) expected = 'separator';
      else if (expected === 'key' && isString(token)) expected = 'colon';
      else if (expected === 'colon' && token === ':') expected = 'value';
      else if (expected === 'separator' && token === ',') expected = first;
      else return undefined;
    }
    return undefined;
  }

  /** As SQL names it. */
  typeOf(value: number): string {
    const token = this.tokens[value];
    if (token === '{' || token === '[') return token === '{' ? 'OBJECT' : 'ARRAY';
    if (token === 'true' || token === 'false') return 'BOOLEAN';
    if (token === 'null' || token[0] === '"') return token === 'null' ? 'NULL' : 'VARCHAR';
    if (!INTEGER.test(token) || token.length > 20) return 'DOUBLE';
    if (token[0] === '-') return BigInt(token) >= -(2n ** 63n) ? 'BIGINT' : 'DOUBLE';
    return BigInt(token) < 2n ** 64n ? 'UBIGINT' : 'DOUBLE';
  }

  /** None unless it is an array. */
  elementsOf(value: number): number[] {
    return this.tokens[value] === '[' ? this.children(value, 0) : [];
  }

  /** None unless it is an object. A key may repeat. */
  membersOf(value: number): (readonly [key: string, value: number])[] {
    return this.tokens[value] === '{' ? this.children(value, 2).map((child) => [this.stringAt(child - 2), child]) : [];
  }

  stringAt(value: number): string {
    return JSON.parse(this.tokens[value]) as string;
  }

  /** Without space, and with each string and number in its shortest form. */
  textOf(value: number): string {
    return this.tokens.slice(value, this.endOf(value)).map(shortest).join('');
  }

  private children(container: number, tokensBefore: number): number[] {
    const found: number[] = [];
    const closing = this.closings.get(container)!;
    for (let at = container + 1; at < closing; at = this.endOf(at + tokensBefore) + 1) found.push(at + tokensBefore);
    return found;
  }

  private endOf(value: number): number {
    return (this.closings.get(value) ?? value) + 1;
  }
}

function isScalar(token: string): boolean {
  return /^(?:-?\d|true$|false$|null$)/.test(token) || NOT_FINITE.test(token) || isString(token);
}

/** A surrogate must have its partner. */
function isString(token: string): boolean {
  try {
    return token[0] === '"' && !/\p{Cs}/u.test(JSON.parse(token) as string);
  } catch {
    return false;
  }
}

function shortest(token: string): string {
  if (token[0] === '"') {
    return JSON.stringify(JSON.parse(token)).replace(/\\(?:u(....)|.)/g, (escape, hex?: string) =>
      hex ? `\\u${hex.toUpperCase()}` : escape,
    );
  }
  if (INTEGER.test(token)) return token === '-0' ? '0' : token;
  const number = Number(token);
  if (!Number.isFinite(number)) return token;
  const digits = Object.is(number, -0) ? '-0' : String(number).replace('+', '');
  return INTEGER.test(digits) ? `${digits}.0` : digits;
}
