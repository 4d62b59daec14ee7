import { MillraceError } from '../../../ir/errors.js';
import { type ScalarOverload, total } from '../../define.js';
import { asI64, elementType, type List, list } from './parameters.js';

export const SLICE_FUNCTIONS: readonly ScalarOverload[] = [
  total(
    'list_extract',
    [list, asI64],
    ({ args }) => elementType(args[0]),
    (elements: List, position: bigint) => elements[offsetOf(position, elements)] ?? null,
    { summary: 'The element at a position from 1, or from the end if negative, or else null.', nullable: true },
  ),
  total('list_slice', [list, asI64, asI64, asI64], ({ args }) => args[0], slice, {
    summary: 'The elements from one position to another, both included, in steps; positions are as in `list_extract`.',
    optional: 1,
    canFail: ({ args }) => args.length > 3,
  }),
  total(
    'list_reverse',
    [list],
    ({ args }) => args[0],
    (elements: List) => elements.toReversed(),
    { summary: 'The elements of a list from last to first.' },
  ),
];

function offsetOf(position: bigint, { length }: List): number {
  return Number(position) + (position < 0n ? length : -1);
}

/** A start before the list and an end after it are brought into it. Any other bound outside it leaves nothing. */
function slice(elements: List, start: bigint, end: bigint, step = 1n): List {
  if (step === 0n) throw new MillraceError('execution', 'the step of list_slice is 0');
  const first = Math.max(offsetOf(start, elements), 0);
  const last = Math.min(offsetOf(end, elements), elements.length - 1);
  if (first >= elements.length || last < 0) return [];
  const stride = Number(step);
  return Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, i) => elements[first + i * stride]);
}
