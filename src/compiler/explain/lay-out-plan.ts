import type { NodeDescription } from './explanation.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are its top left corner. */
export interface PlacedNode extends Point, Size {
  readonly node: NodeDescription;
  readonly parent?: PlacedNode;
  /** Where the tallest node beside it ends. */
  readonly rowEnd: number;
}

const GAPS = { nodesep: 14, edgesep: 14, ranksep: 32 };
/** Making room for branches takes the layout time in proportion to the square of the nodes. */
const MOST_STAGGERED = { nodes: 200, inputs: 8 };

/** A subtree's extent, in nodes. */
interface Shape {
  readonly node: NodeDescription;
  readonly rows: number;
  readonly columns: number;
  /** The last one goes on straight down. Each is so many rows below the node. */
  readonly branches: readonly { readonly shape: Shape; readonly drop: number }[];
}

/** Places the root at the top, and keeps the picture narrow: each branch ends before the next one begins. */
export async function layOutPlan(
  root: NodeDescription,
  sizeOf: (node: NodeDescription) => Size,
): Promise<Size & { nodes: PlacedNode[] }> {
  const { Graph, layout } = await import('@dagrejs/dagre');
  const graph = new Graph().setGraph({ ...GAPS, rankalign: 'top', align: 'UL', ranker: 'tight-tree' });
  const entries: { node: NodeDescription; parent?: number }[] = [];
  const add = ({ node, branches }: Shape, parent?: number): string => {
    const index = entries.push({ node, parent }) - 1;
    graph.setNode(`n${index}`, { ...sizeOf(node) });
    for (const { shape, drop } of branches.toReversed())
      graph.setEdge(`n${index}`, add(shape, index), { minlen: drop });
    return `n${index}`;
  };
  add(shapeOf(root, countNodes(root) <= MOST_STAGGERED.nodes));
  layout(graph, { disableOptimalOrderHeuristic: true });
  const boxes = entries.map((_, index) => {
    const { x, y, width, height } = graph.node(`n${index}`);
    return { x: x - width / 2, y: Math.round(y - height / 2), width, height };
  });
  const rowEnds = new Map<number, number>();
  for (const { y, height } of boxes) rowEnds.set(y, Math.max(rowEnds.get(y) ?? 0, y + height));
  const nodes: PlacedNode[] = [];
  for (const [i, { node, parent }] of entries.entries()) {
    nodes.push({ node, ...boxes[i], rowEnd: rowEnds.get(boxes[i].y)!, parent: nodes[parent ?? -1] });
  }
  return { nodes, width: graph.graph().width, height: graph.graph().height };
}

export function countNodes({ inputs }: NodeDescription): number {
  return inputs.reduce((count, input) => count + countNodes(input), 1);
}

function shapeOf(node: NodeDescription, staggers: boolean): Shape {
  const shapes = node.inputs
    .map((input) => shapeOf(input, staggers))
    .sort((a, b) => a.columns - b.columns || a.rows - b.rows);
  let drop = 1;
  const branches = shapes.map((shape, i) => {
    if (i > 0 && staggers && shapes.length <= MOST_STAGGERED.inputs) {
      const before = shapes[i - 1];
      // A plain chain leaves room for the start of the last branch beside it.
      const beside = before.columns === 1 && i === shapes.length - 1 ? stemOf(shape) : 0;
      drop += Math.max(0, before.rows - beside);
    }
    return { shape, drop };
  });
  return {
    node,
    branches,
    rows: Math.max(1, ...branches.map((branch) => branch.drop + branch.shape.rows)),
    columns: shapes.length > 1 ? 2 : (shapes[0]?.columns ?? 1),
  };
}

/** The rows down to its first fork. */
function stemOf({ branches }: Shape): number {
  return 1 + (branches.length === 1 ? stemOf(branches[0].shape) : 0);
}
