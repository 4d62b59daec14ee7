import { conditional, literal } from '../../../../ir/expressions.js';
import { isInteger } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { I32, text } from '../java-functions.js';

/** A backslash escapes. */
const like: Adapt = ({ args, limits }, site) => {
  if (args.length !== 2) return undefined;
  const pattern = constantValue(args[1], limits);
  if (typeof pattern === 'string' && !pattern.includes('\\')) return undefined;
  site.note('producerMeaning');
  return { args: [...args, text('\\')] };
};

/** A start of 0 is the first character. */
const substring: Adapt = ({ args, limits }) => {
  if (args.length < 2 || !isInteger(args[1].type)) return undefined;
  const [, start] = args;
  const known = constantValue(start, limits);
  if (known !== undefined && Number(known) !== 0) return undefined;
  const when = call('equal', [start, literal(0, I32)]);
  const first = literal(start.type.kind === 'i64' ? 1n : 1, start.type);
  return { args: args.with(1, conditional([{ when, then: first }], start)) };
};

export const TEXT_FUNCTIONS: Meanings = {
  like: { name: 'like', adapt: like },
  substring: { name: 'substring', adapt: substring },
};
