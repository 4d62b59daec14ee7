import { type Node, type ParseError, parseTree } from 'jsonc-parser';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * Where in a plan's JSON text an error lies: at its syntax error, or else as far along the path `place` as the text
 * goes. A place that is no path into the plan, such as a file's name, gives nothing.
 */
export function findPlace(text: string, place = ''): Span | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: true });
  if (errors.length > 0) return { start: errors[0].offset, end: errors[0].offset + errors[0].length };
  if (!root || !/^[\w.[\]]+$/.test(place)) return undefined;
  let node = root;
  for (const step of place.match(/\w+/g) ?? []) {
    const next = childOf(node, step);
    if (!next) break;
    node = next;
  }
  if (node === root) return undefined;
  const { offset, length } = node.parent?.type === 'property' ? node.parent : node;
  return { start: offset, end: offset + length };
}

function childOf({ type, children = [] }: Node, step: string): Node | undefined {
  if (type === 'array') return children[Number(step)];
  const property = children.find((each) => spelling(each.children?.[0].value) === spelling(step));
  return property?.children?.[1];
}

/** JSON may name a field in either of protobuf's ways. */
function spelling(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}
