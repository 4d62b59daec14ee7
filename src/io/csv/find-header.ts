import { figureColumns, isFigure, isPhrase, isUsualName, isYear } from './cell-text.js';
import { nameKey } from './column-names.js';
import type { Row } from './sample.js';

export interface FoundHeader {
  readonly index: number;
  /** If not, the lines above it may as well be a header and its rows, and must be kept. */
  readonly isSure: boolean;
}

/** A row that could be a header, with the filled rows around it. */
interface Candidate {
  readonly above: readonly Row[];
  readonly header: Row;
  /** The rows below that are as wide as the header. */
  readonly body: readonly Row[];
  /** How many are not. */
  readonly strays: number;
  readonly isSetApart: boolean;
}

const NUMBER_OR_DATE = /^\s*[+-]?\d[\d.,:/ -]*$/;
const TITLE_WORD = /\b(report|export(ed)?|generated|overview|statement|list of|as of)\b/i;
/** `# of bags` is a name. */
const COMMENT = /^#+($|\s(?!of\b))/;
const ENOUGH_EVIDENCE = 2;
const ENOUGH_WITHOUT_ROWS = 4;

/**
 * Looks for a header below a title. `matches` counts a row's declared names. `isDelimiterPlain` is whether the
 * delimiter would hardly stand unquoted in text.
 */
export function findHeader(
  rows: readonly Row[],
  matches: (row: Row) => number,
  isDelimiterPlain: boolean,
): FoundHeader | undefined {
  const named = namedHeader(rows, matches);
  if (named !== undefined) return { index: named, isSure: true };

  const widths = rows.filter((row) => row.filled > 1).map((row) => row.cells.length);
  const votes = (width: number): number => widths.filter((other) => other === width).length;
  const width = widths.reduce((best, other) => (votes(other) >= votes(best) ? other : best), 0);
  const index = rows.findIndex((row) => row.cells.length === width && row.filled * 2 > width);
  if (index <= 0) return undefined;
  const [above, below] = [rows.slice(0, index), rows.slice(index + 1)].map((part) => part.filter((row) => row.filled));
  const body = below.filter((row) => row.cells.length === width);
  const strays = below.length - body.length;
  if (above.length === 0 || strays > body.length) return undefined;
  const candidate = { above, header: rows[index], body, strays, isSetApart: rows[index - 1].filled === 0 };
  const needed = body.length > 0 ? ENOUGH_EVIDENCE : ENOUGH_WITHOUT_ROWS;
  const isSure = hasFormOfTitle(candidate) && evidence(candidate) + Number(isDelimiterPlain) >= needed;
  return isSure || body.length > 0 ? { index, isSure } : undefined;
}

/** The first row with the most declared names, unless a row above it could be the header. */
function namedHeader(rows: readonly Row[], matches: (row: Row) => number): number | undefined {
  const counts = rows.map(matches);
  const most = Math.max(...counts);
  if (most === 0) return undefined;
  const index = counts.indexOf(most);
  const { filled } = rows[index];
  const isLess = (row: Row, i: number): boolean => row.filled < filled || (row.filled <= most && counts[i] === 0);
  return rows[index - 1]?.filled === 0 || rows.slice(0, index).every(isLess) ? index : undefined;
}

/** A title must look like one, or else a header with too few fields would be dropped. */
function hasFormOfTitle({ above, header, isSetApart }: Candidate): boolean {
  const isTitle = ({ cells: [first], filled }: Row): boolean =>
    first.startsWith('#') ||
    (isSetApart ? isPhrase(first) || header.cells.length > 2 : isPhrase(first) && filled === 1);
  const numbers = header.cells.filter((cell) => NUMBER_OR_DATE.test(cell));
  return numbers.every((cell) => isSetApart && isYear(cell)) && above.every(isTitle);
}

/** Weighs a table below a title against one column of text that has the delimiter in some rows. */
function evidence({ above, header, body, strays, isSetApart }: Candidate): number {
  const names = header.cells.map((cell) => cell.trim());
  const column = (i: number): string[] => body.map(({ cells }) => cells[i].trim());
  const figures = figureColumns(body, names.length).filter((i) => !isFigure(names[i]) || isYear(names[i]));
  const differsInCase = (name: string, i: number): boolean =>
    column(i).every((cell) => letterCase(cell) !== letterCase(name));
  const recurs = (name: string, i: number): boolean =>
    name !== '' && body.some((row) => row.text !== header.text && nameKey(row.cells[i]) === nameKey(name));
  const [title] = above[0].cells;
  const signs: readonly (readonly [weight: number, holds: boolean])[] = [
    [2, figures.length > 0],
    [2, names.some(isUsualName)],
    // A spreadsheet pads a title to the width of its table.
    [2, above.every(({ cells }) => cells.length === names.length)],
    [2, above.every(({ text }) => COMMENT.test(text)) || TITLE_WORD.test(title)],
    [1, body.length > 0 && names.every(differsInCase)],
    [1, strays === 0 && body.length * (names.length - 1) >= 4],
    [1, isSetApart],
    [1, /^[#\s]*[\p{Lu}\p{Lo}]|[\d:]/u.test(title)],
    // Prose has a space after its commas and semicolons, and a capital only at its start.
    [-2, /[,;|] /.test(header.text) && header.isSpaced],
    [-1, /^\p{Lu}\p{Ll}\P{Lu}*$/u.test(names.join()) && figures.length === 0],
    [-2, figures.length === 0 && names.some(recurs)],
    [-1, figures.length === 0 && strays > 0],
    [-1, !isSetApart && above.filter(({ text }) => !text.startsWith('#')).length > Math.max(1, body.length)],
  ];
  return signs.reduce((sum, [weight, holds]) => sum + (holds ? weight : 0), 0);
}

function letterCase(text: string): 'lower' | 'upper' | 'mixed' {
  return text === text.toLowerCase() ? 'lower' : text === text.toUpperCase() ? 'upper' : 'mixed';
}
