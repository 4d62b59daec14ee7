import type { Steps } from '../../../ir/steps.js';
import { Pace } from '../../bind/pace.js';

/** An array or object that is not yet closed, and the key of its next member. */
interface Open {
  readonly container: unknown[] | Record<string, unknown>;
  key: string;
}

const SPACE = /[ \t\r\n]*/y;
const WORD = /[\w.+-]*/y;
const PLAIN_KEY = /"\w*"/y;

/**
 * Like `JSON.parse`, in steps and with long integers as strings. It follows the brackets and leaves each scalar to
 * `JSON.parse`. It gives undefined for faulty text, so that the fault is described in one way at any size.
 */
export function* parseLargeJson(text: string): Steps<unknown> {
  const parser = new Parser(text);
  const pace = new Pace();
  while (!parser.isDone) {
    try {
      parser.readValue();
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw error;
    }
    if (pace.isDue()) yield;
  }
  return parser.result;
}

export function quoteLongInteger(token: string): string {
  return /^-?\d{16,}$/.test(token) ? `"${token}"` : token;
}

class Parser {
  #at = 0;
  readonly #outermost: unknown[] = [];
  readonly #open: Open[] = [{ container: this.#outermost, key: '' }];

  constructor(private readonly text: string) {}

  get isDone(): boolean {
    return this.#open.length === 0;
  }

  get result(): unknown {
    return this.#outermost[0];
  }

  /** Reads a scalar or an opening bracket, and goes on to where the next value begins. */
  readValue(): void {
    const container = this.#takes('{') ? {} : this.#takes('[') ? [] : undefined;
    add(this.#open[this.#open.length - 1], container ?? this.#scalar());
    if (container && !this.#takes(closerOf(container))) this.#open.push({ container, key: '' });
    else if (!this.#closeUpToComma()) return;
    const parent = this.#open[this.#open.length - 1];
    if (Array.isArray(parent.container)) return;
    parent.key = this.#key();
    this.#expect(':');
  }

  /** False at the end of the text. */
  #closeUpToComma(): boolean {
    while (this.#open.length > 1) {
      if (this.#takes(',')) return true;
      this.#expect(closerOf(this.#open.pop()!.container));
    }
    if (this.#peek() !== undefined) throw new SyntaxError();
    this.#open.pop();
    return false;
  }

  #scalar(): unknown {
    if (this.#peek() === '"') return this.#string();
    const word = this.#match(WORD)!;
    const value: unknown = JSON.parse(word);
    return quoteLongInteger(word) === word ? value : word;
  }

  #key(): string {
    if (this.#peek() !== '"') throw new SyntaxError();
    return this.#match(PLAIN_KEY)?.slice(1, -1) ?? this.#string();
  }

  #string(): string {
    const { text } = this;
    const start = this.#at;
    let end = start + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    this.#at = end + 1;
    return JSON.parse(text.slice(start, end + 1)) as string;
  }

  #expect(mark: string): void {
    if (!this.#takes(mark)) throw new SyntaxError();
  }

  #takes(mark: string): boolean {
    if (this.#peek() !== mark) return false;
    this.#at++;
    return true;
  }

  /** The next character that is not white space. */
  #peek(): string | undefined {
    if (this.text.charCodeAt(this.#at) <= 32) this.#match(SPACE);
    return this.text[this.#at];
  }

  #match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.#at);
    if (!pattern.test(this.text)) return undefined;
    this.#at = pattern.lastIndex;
    return this.text.slice(start, this.#at);
  }
}

function closerOf(container: object): string {
  return Array.isArray(container) ? ']' : '}';
}

function add({ container, key }: Open, value: unknown): void {
  if (Array.isArray(container)) container.push(value);
  else if (key !== '__proto__') container[key] = value;
  else Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
}
