import { inList, literal } from '../../../../ir/expressions.js';
import { isInteger } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { I32 } from '../java-functions.js';

/** A negative count gives no text. */
const end: Adapt = ({ args, limits }) => {
  if (args.length !== 2 || !isInteger(args[1].type) || Number(constantValue(args[1], limits)) >= 0) return undefined;
  return { args: [args[0], call('greatest', [args[1], literal(0, I32)])] };
};

/** It stands for CONTAINS_SUBSTR, which ignores case and compatibility forms. */
const contains: Adapt = ({ args, stated, place }, site) => {
  if (stated) return undefined;
  site.note('producerMeaning');
  return {
    args: args.map((arg) =>
      call('lower', [call('nfkc_normalize', [arg], { place })], { options: { mapping: ['FULL'] } }),
    ),
  };
};

/** A constant is padded to the length of a CHAR column, whose stored text may have no padding. */
const equality: Adapt = ({ name, args, limits }) => {
  if (args.length !== 2 || args.some(({ type }) => type.kind !== 'fixedchar')) return undefined;
  const column = args.find(({ kind }) => kind === 'column');
  const padded = column && constantValue(args[column === args[0] ? 1 : 0], limits);
  if (!column || typeof padded !== 'string' || !padded.endsWith(' ')) return undefined;
  const isEqual = inList(column, [withoutPadding(padded), padded]);
  return name === 'equal' ? isEqual : call('not', [isEqual]);
};

function withoutPadding(padded: string): string {
  let length = padded.length;
  while (padded[length - 1] === ' ') length--;
  return padded.slice(0, length);
}

export const TEXT_FUNCTIONS: Meanings = {
  contains: { name: 'contains', adapt: contains },
  equal: { name: 'equal', adapt: equality },
  not_equal: { name: 'not_equal', adapt: equality },
  left: { name: 'left', adapt: end },
  right: { name: 'right', adapt: end },
  substring: { name: 'substring', options: { negative_start: ['LEFT_OF_BEGINNING'] } },
};
