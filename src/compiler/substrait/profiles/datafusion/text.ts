import { constantValue } from '../../../lower/constant-value.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { concatSkippingNulls, type Flags, flaggedMatch, flaggedReplace } from '../sql-functions.js';

const FLAGS: Flags = {
  i: { case_sensitivity: ['CASE_INSENSITIVE'] },
  s: { dotall: ['DOTALL_ENABLED'] },
  m: { multiline: ['MULTILINE_ENABLED'] },
};

const substring: Adapt = ({ args, options, limits }, site) => {
  if ('negative_start' in options || args.length < 2) return undefined;
  const start = constantValue(args[1], limits);
  if (start !== undefined && Number(start) >= 0) return undefined;
  site.note('sqlStrings');
  return { options: { ...options, negative_start: ['LEFT_OF_BEGINNING'] } };
};

export const TEXT_FUNCTIONS: Meanings = {
  concat: { name: 'concat', adapt: concatSkippingNulls },
  regexp_like: { name: 'regexp_like', adapt: flaggedMatch(FLAGS) },
  regexp_replace: { name: 'regexp_replace', adapt: flaggedReplace(FLAGS) },
  'substring substr': { name: 'substring', adapt: substring },
};
