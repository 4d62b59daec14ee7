import type { Row } from './sample.js';

// What cells look like before their columns have types.

const FIGURE = /^[(+\u2212$€£-]{0,2}\.?\d[\d.,:/'\u2019\sTZeE+-]*[%)€]?$|^\d\d?[ -][a-z]{3}[ -]\d{2,4}$/i;
const NO_VALUE = /^(|-+|\?|n\/?a|nan|-?inf(inity)?|null|none|nil|unknown|missing|\\N|#N\/A)$/i;
const USUAL_NAME = /^(id|key|code|name|type|category|status|description|product|region|city|country|email)$/i;
const SHOWN_LENGTH = 60;

/** A number, a date or a time. */
export function isFigure(cell: string): boolean {
  return FIGURE.test(cell.trim());
}

/** Text that is no figure, and no usual way to write that one is missing. */
export function isWord(cell: string): boolean {
  return !isFigure(cell) && !NO_VALUE.test(cell.trim());
}

/** A name that columns often have, and values seldom. */
export function isUsualName(cell: string): boolean {
  return USUAL_NAME.test(cell) || /[ _](id|name|code)$/i.test(cell);
}

export function isYear(cell: string): boolean {
  return /^(19|20)\d\d$/.test(cell);
}

export function isPhrase(cell: string): boolean {
  return /\S\s+\S/.test(cell);
}

/** The positions of the columns that hold more figures than words. */
export function figureColumns(rows: readonly Row[], width: number): number[] {
  const count = (i: number, test: (cell: string) => boolean): number =>
    rows.filter(({ cells }) => test(cells[i] ?? '')).length;
  return [...Array(width).keys()].filter((i) => count(i, isFigure) > count(i, isWord));
}

/** The start of a text, in quotes, for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text);
}
