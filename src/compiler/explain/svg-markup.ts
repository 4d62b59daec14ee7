import { escapeControls } from '../../ir/escape-controls.js';

export type Attributes = Readonly<Record<string, string | number | undefined>>;

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** What XML forbids even as a reference, apart from the control codes. */
const NO_CHARACTERS = /[\p{Surrogate}\ufffe\uffff]/gu;
const WIDE = /[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff00-\uff60\p{Emoji_Presentation}]/u;
/** A line may break after a space, a comma or an opening bracket. */
const WORDS = /[^ ,(]*[ ,(]*/g;

/** `content` is markup. Text must come through `escape`. */
export function element(name: string, attributes: Attributes, ...content: readonly string[]): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? round(value) : escape(value)}"`,
  );
  return `<${name}${given.join('')}${content.length === 0 ? '/>' : `>${content.join('')}</${name}>`}`;
}

export function text(content: string, attributes: Attributes): string {
  return element('text', attributes, escape(content));
}

export function escape(content: string): string {
  return visible(content).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

function round(length: number): number {
  return Math.round(length * 10) / 10;
}

/** At most `most` lines of `columns` characters in a fixed-width font. What is left over becomes an ellipsis. */
export function wrap(content: string, columns: number, most: number): string[] {
  const lines = [''];
  for (const [word] of visible(content.slice(0, 4 * columns * (most + 1))).matchAll(WORDS)) {
    const width = widthOf(word.trimEnd());
    if (width <= columns && widthOf(lines.at(-1)!) + width > columns) lines.push('');
    for (const character of word) {
      if (character !== ' ' && widthOf(lines.at(-1)! + character) > columns) lines.push('');
      lines[lines.length - 1] += character;
    }
  }
  const kept = lines.slice(0, most).map((line) => line.trimEnd());
  if (lines.length > most) kept[most - 1] = cut(`${lines[most - 1]}${lines[most]}…`, columns);
  return kept.filter(Boolean);
}

export function cut(content: string, columns: number): string {
  const characters = [...visible(content.slice(0, 4 * columns))];
  if (widthOf(characters.join('')) <= columns) return characters.join('');
  while (widthOf(characters.join('')) >= columns) characters.pop();
  return `${characters.join('').trimEnd()}…`;
}

function widthOf(line: string): number {
  return [...line].reduce((width, character) => width + (WIDE.test(character) ? 2 : 1), 0);
}

function visible(content: string): string {
  return escapeControls(content).replace(NO_CHARACTERS, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}
