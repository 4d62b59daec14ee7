import type { Accumulator, Signature } from '../../ir/functions.js';
import type { Limits } from '../../ir/limits.js';
import { aggregate, type AggregateOverload } from '../define.js';
import { STRING, text } from '../parameters.js';
import { checkTextLength } from '../text/text-size.js';

/** The text so far, and the separator that goes before it if it follows other text. Null before the first value. */
type Joined = { readonly separator: string; readonly text: string } | null;

export const stringAggregates: readonly AggregateOverload[] = [
  aggregate({ name: 'string_agg', takes: [text, text], returns: STRING, ordered: true, implement: joining }),
];

/** Null values are skipped. Each value but the first follows its own row's separator, and a null separator is empty. */
function joining(_: Signature, limits?: Limits): Accumulator<Joined> {
  const join = (earlier: Joined, later: Joined): Joined => {
    if (!earlier || !later) return earlier ?? later;
    checkTextLength('string_agg', earlier.text.length + later.separator.length + later.text.length, limits);
    return { separator: earlier.separator, text: earlier.text + later.separator + later.text };
  };
  return {
    create: () => null,
    update: (state, [value, separator]) =>
      value === null ? state : join(state, { separator: (separator as string | null) ?? '', text: value as string }),
    merge: join,
    finish: (state) => state?.text ?? null,
  };
}
