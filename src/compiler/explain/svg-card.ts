import type { NodeDescription } from './explanation.js';
import { formatColumns, formatRows } from './format-text.js';
import type { PlacedNode, Size } from './lay-out-plan.js';
import { cut, element, escape, text, wrap } from './svg-markup.js';

export const INK = { strong: '#1c2430', plain: '#3b4654', faint: '#5f6b7a', line: '#8792a2', paper: '#fafbfc' };
export const MONO = 'ui-monospace, SFMono-Regular, Menlo, Consolas, Liberation Mono, monospace';

/** Each is dark enough for a white number, and has a tint that is light enough for dark text. */
const PALETTE = [
  ['#1f63c6', '#e6effc'],
  ['#b45309', '#fdf0dd'],
  ['#15794d', '#e2f5ea'],
  ['#8b3fc0', '#f3e9fb'],
  ['#c02a4d', '#fce8ed'],
  ['#0b7285', '#dff4f7'],
  ['#6b6a00', '#f4f4d9'],
  ['#4c51a8', '#eaebf9'],
];
const BREAKERS = ['aggregate', 'order_by', 'select_k', 'window'];
const CARD = { width: 172, padding: 8, head: 24, line: 14, columns: 24 };
const MOST_BADGES = 3;
const COUNTS = new Intl.NumberFormat('en-US');
const LARGE_COUNTS = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export function colorsOf(pipeline: number | undefined): { color: string; tint: string } {
  const [color, tint] = pipeline === undefined ? [INK.line, '#eef1f5'] : PALETTE[(pipeline - 1) % PALETTE.length];
  return { color, tint };
}

/** A pipeline's number on its colour, centred on a point. */
export function badge(pipeline: number, x: number, y: number): string {
  const width = pipeline < 100 ? 17 : 23;
  return (
    element('rect', { x: x - width / 2, y: y - 8.5, width, height: 17, rx: 8.5, fill: colorsOf(pipeline).color }) +
    text(`${pipeline}`, { x, y: y + 3.7, 'font-size': 10.5, 'font-weight': 700, 'text-anchor': 'middle', fill: '#fff' })
  );
}

/** Whether it takes all its input before it gives a row. */
export function isBreaker({ kind, pipelines }: NodeDescription): boolean {
  return pipelines !== undefined && BREAKERS.includes(kind);
}

export function cardSize(node: NodeDescription): Size {
  const { lines, rows } = contentOf(node);
  const count = lines.length + Number(rows !== '');
  return {
    width: CARD.width,
    height: CARD.head + (count === 0 ? 0 : count * CARD.line + 8) + (isBreaker(node) ? 3 : 0),
  };
}

export function drawCard({ node, x, y, width, height }: PlacedNode): string {
  const { title, lines, rows } = contentOf(node);
  const { pipelines = [] } = node;
  const { color, tint } = colorsOf(pipelines[0]);
  const baseline = (line: number): number => CARD.head + 14 + line * CARD.line;
  const badges = pipelines.slice(0, MOST_BADGES);
  const tooltip = [
    `${node.kind} ${node.detail}`,
    `-> (${formatColumns(node)})`,
    formatRows(node),
    pipelines.length === 0 ? '' : `pipeline ${pipelines.join(', ')}`,
  ];
  return element(
    'g',
    { transform: `translate(${Math.round(x)} ${Math.round(y)})` },
    element('title', {}, tooltip.filter(Boolean).map(escape).join('\n')),
    element('rect', { width, height, rx: 6, fill: '#fff' }),
    element('path', { d: `M0 ${CARD.head}V6q0-6 6-6H${width - 6}q6 0 6 6V${CARD.head}z`, fill: tint }),
    element('rect', { width, height, rx: 6, fill: 'none', stroke: color }),
    isBreaker(node) ? breakerBar(0, height - 2, width) : '',
    text(cut(title, 20 - 3 * Math.max(0, badges.length - 1)), {
      x: CARD.padding,
      y: 16.5,
      'font-size': 12,
      'font-weight': 700,
      fill: INK.strong,
    }),
    ...badges.map((id, i) => badge(id, width - 13 - 19 * (badges.length - 1 - i), CARD.head / 2 + 0.5)),
    element(
      'g',
      { 'font-family': MONO, 'font-size': 10.8, fill: INK.plain },
      ...lines.map((line, i) => text(line, { x: CARD.padding, y: baseline(i) })),
    ),
    rows &&
      text(rows, {
        x: CARD.padding,
        y: baseline(lines.length),
        'font-size': 10.5,
        fill: node.actualRows === undefined ? INK.faint : INK.strong,
      }),
  );
}

/** The mark of a place where a pipeline ends. */
export function breakerBar(x: number, y: number, width: number): string {
  return element('rect', { x, y, width, height: 4, rx: 2, fill: INK.strong });
}

function contentOf(node: NodeDescription): { title: string; lines: string[]; rows: string } {
  const { kind, detail } = node;
  // A table's name and a join's type go into the title, and the build side is shown by its edge.
  const parts =
    kind === 'scan'
      ? /^(.*?) \[(.*)\]$/s.exec(detail)
      : kind === 'join'
        ? /^(\w+) ?(.*), build \w+$/s.exec(detail)
        : null;
  const title = !parts ? kind : kind === 'join' ? `${parts[1]} join` : `scan ${parts[1]}`;
  const body = parts?.[2] ?? detail.replace(/^by \[\] /, '').replace(/^\[([^[\]]*)\]$/, '$1');
  const rows = formatRows(node, (count) => (count < 1e7 ? COUNTS : LARGE_COUNTS).format(count));
  // An aggregate's keys and its measures each begin a line.
  const paragraphs = (kind === 'aggregate' && /^(by \[.*?\]) (\[.*)$/s.exec(body)?.slice(1)) || [body];
  const most = kind === 'scan' ? 2 : kind === 'project' || paragraphs.length > 1 ? 3 : 4;
  const lines = paragraphs.flatMap((paragraph) => wrap(paragraph, CARD.columns, most));
  return { title, lines, rows };
}
