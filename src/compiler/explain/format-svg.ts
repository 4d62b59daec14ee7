import { MillraceError } from '../../ir/errors.js';
import type { Explanation, NodeDescription, PipelineDescription } from './explanation.js';
import { formatChange, formatPipeline, formatRun, formatTime } from './format-text.js';
import { countNodes, layOutPlan, type PlacedNode } from './lay-out-plan.js';
import { badge, breakerBar, cardSize, colorsOf, drawCard, INK, isBreaker, MONO } from './svg-card.js';
import { element, escape, text, wrap } from './svg-markup.js';

const SANS = 'system-ui, -apple-system, Segoe UI, Roboto, Liberation Sans, sans-serif';
const MARGIN = 12;
const LEAST_WIDTH = 358;
const NOTE = { size: 10.8, characterWidth: 6.5, line: 14 };
/** How far from a card's corner an edge may enter it. */
const EDGE_INSET = 26;
const MOST_NODES = 1000;

/** A part of the picture, drawn from its own top left corner. */
interface Block {
  readonly height: number;
  readonly markup: string;
}

/** A standalone picture that needs no style sheet and no script. */
export async function formatSvg({ changes = [], run, ...query }: Explanation): Promise<string> {
  const sections = [
    ...changes.map((change) => ({ ...change, heading: formatChange(change) })),
    { ...query, heading: changes.length > 0 ? 'result' : '' },
  ];
  const graphs = await Promise.all(sections.map(({ plan }) => plan && drawGraph(plan)));
  const width = Math.ceil(Math.max(LEAST_WIDTH, ...graphs.map((graph) => graph?.width ?? 0)));
  const blocks = sections.flatMap(({ heading, pipelines = [] }, i): Block[] => {
    const graph = graphs[i];
    return [
      ...(heading ? [drawNote(heading, width)] : []),
      ...(graph ? [{ height: graph.height + 16, markup: moved((width - graph.width) / 2, 0, graph.markup) }] : []),
      ...(pipelines.length > 0 ? [drawKey(width)] : []),
      ...pipelines.map((pipeline) => drawPipeline(pipeline, width)),
    ];
  });
  if (run) blocks.push(drawNote(formatRun(run), width));

  let top = MARGIN;
  const content = blocks.map(({ height, markup }) => `\n${moved(MARGIN, (top += height) - height, markup)}`);
  const size = { width: width + 2 * MARGIN, height: Math.ceil(top) + MARGIN - 4 };
  const frame = { xmlns: 'http://www.w3.org/2000/svg', ...size, viewBox: `0 0 ${size.width} ${size.height}` };
  return `${element(
    'svg',
    { ...frame, role: 'img', 'aria-label': 'Query plan', 'font-family': SANS },
    element('rect', { ...size, rx: 8, fill: INK.paper }),
    content.join(''),
    '\n',
  )}\n`;
}

async function drawGraph(plan: NodeDescription): Promise<Block & { width: number }> {
  const count = countNodes(plan);
  if (count > MOST_NODES) {
    const details = { found: `${count} nodes`, expected: `at most ${MOST_NODES}, or the format text or json` };
    throw new MillraceError('limit', 'the plan is too large to draw', details);
  }
  const { nodes, width, height } = await layOutPlan(plan, cardSize);
  return { width, height, markup: [...nodes.map(drawEdge), ...nodes.map(drawCard)].join('\n') };
}

/** From a node up to its parent. It turns aside only in the free strip below the parent's row. */
function drawEdge({ node, parent, x, y, width }: PlacedNode): string {
  if (!parent) return '';
  const { color } = colorsOf(node.pipelines?.[0]);
  const label = node.role === 'build' && !node.pipelines ? undefined : node.role;
  const from = Math.round(x + width / 2);
  const offset = from - (parent.x + parent.width / 2);
  const side = Math.abs(offset) <= parent.width / 2 - EDGE_INSET ? 0 : Math.sign(offset);
  const to = side === 0 ? from : Math.round(parent.x + parent.width / 2 + side * (parent.width / 2 - EDGE_INSET));
  const tip = Math.round(parent.y + parent.height) + (isBreaker(parent.node) ? 2 : 0);
  const strip = Math.round(parent.rowEnd) + 19;
  const bend = Math.min(6, Math.abs(from - to) / 2);
  const detour = `V${strip + bend}q0 ${-bend} ${-bend * side} ${-bend}H${to + bend * side}q${-bend * side} 0 ${-bend * side} ${-bend}`;
  const stroke = { fill: 'none', stroke: color, 'stroke-width': 1.6, 'stroke-dasharray': label && '4 3' };
  const font = { 'font-size': 10.5, 'font-weight': 700, fill: node.pipelines ? color : INK.faint };
  return [
    element('path', { d: `M${from} ${Math.round(y)}${side === 0 ? '' : detour}V${tip + 7}`, ...stroke }),
    element('path', { d: `M${to} ${tip + 1}l4.5 8h-9z`, fill: color }),
    label
      ? text(label, { ...font, x: from + (side > 0 ? 8 : -8), y: y - 6, 'text-anchor': side > 0 ? undefined : 'end' })
      : '',
  ].join('');
}

function drawKey(width: number): Block {
  const label = (content: string, x: number): string => text(content, { x, y: 20, 'font-size': 10.5, fill: INK.faint });
  const markup = [
    element('path', { d: `M0 0H${width}`, stroke: '#d9dee5' }),
    text('Pipelines', { y: 20, 'font-size': 12, 'font-weight': 700, fill: INK.strong }),
    breakerBar(width - 216, 14.5, 20),
    label('breaker', width - 190),
    element('path', {
      d: `M${width - 132} 16.5h20`,
      stroke: INK.plain,
      'stroke-width': 1.6,
      'stroke-dasharray': '4 3',
    }),
    label('builds a hash table', width - 106),
  ];
  return { height: 32, markup: markup.join('') };
}

function drawPipeline(pipeline: PipelineDescription, width: number): Block {
  const { id, steps, milliseconds } = pipeline;
  const time = milliseconds === undefined ? '' : formatTime(milliseconds);
  const brief = steps
    .map((step) => step.replace(/^probe hash_join/, 'probe').replace(/ (?=\d+$)/, '\u00a0'))
    .join(' → ');
  const { height, markup } = drawNote(brief, width - 24 - (time ? 52 : 0));
  const parts = [
    element('title', {}, escape(formatPipeline(pipeline))),
    badge(id, 8.5, 7.5),
    moved(24, 0, markup),
    time && text(time, { x: width, y: 11, 'font-size': 10.5, 'text-anchor': 'end', fill: INK.strong }),
  ];
  return { height, markup: parts.join('') };
}

function drawNote(content: string, width: number): Block {
  const lines = wrap(content, Math.floor(width / NOTE.characterWidth), 3);
  const markup = element(
    'g',
    { 'font-family': MONO, 'font-size': NOTE.size, fill: INK.plain },
    ...lines.map((line, i) => text(line, { y: 11 + i * NOTE.line })),
  );
  return { height: lines.length * NOTE.line + 8, markup };
}

function moved(x: number, y: number, markup: string): string {
  return element('g', { transform: `translate(${Math.round(x)} ${Math.round(y)})` }, markup);
}
