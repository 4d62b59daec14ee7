import { literal } from '../../../../ir/expressions.js';
import { isBinary, isText, simpleType } from '../../../../ir/types.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meaning, Meanings } from '../../dialect/profile.js';
import { UNTYPED_NULL } from '../../dialect/untyped-null.js';
import { concatSkippingNulls } from '../sql-functions.js';
import { chosen, coerced, type Takes } from './text-arguments.js';
import { PATTERN_FUNCTIONS } from './text-patterns.js';

type Method = Pick<Invocation, 'name' | 'options'>;

const SMALL_LETTERS = { letter_case: ['LOWER'] };
const FULL_MAPPING = { mapping: ['FULL'] };

const ENCODERS = new Map<string, Method>([
  ['hex', { name: 'hex', options: SMALL_LETTERS }],
  ['base64', { name: 'base64', options: { padding: ['UNPADDED'] } }],
  ['base64pad', { name: 'base64', options: {} }],
]);

const DECODERS = new Map<string, Method>([
  ['hex', { name: 'unhex', options: { odd_length: ['ERROR'] } }],
  ['base64', { name: 'from_base64', options: {} }],
  ['base64pad', { name: 'from_base64', options: {} }],
]);

const DIGESTS = new Map<string, Method>(
  'md5 sha224 sha256 sha384 sha512 blake2b blake2s blake3'
    .split(' ')
    .map((algorithm) => [algorithm, { name: 'digest', options: { algorithm: [algorithm] } }]),
);

function taking(name: string, takes: readonly Takes[], options?: Meaning['options']): Meaning {
  return { name, options, adapt: (invocation, site) => ({ args: coerced(invocation, site, ...takes) }) };
}

/** A function of bytes whose second argument names a method. */
function byMethod(name: string, methods: ReadonlyMap<string, Method>): Meaning {
  return {
    name,
    adapt: (invocation, site) => ({
      ...chosen(invocation, 1, methods),
      args: coerced(invocation, site, 'bytes').slice(0, 1),
    }),
  };
}

/** The parts are bytes if some are and none is text. Otherwise each is cast to text. */
const joined: Adapt = (invocation, site) => {
  const { args, place } = invocation;
  const types = args.filter((arg) => arg !== UNTYPED_NULL).map(({ type }) => type);
  if (!types.some(isBinary) || types.some(isText)) return { args: coerced(invocation, site, 'text') };
  const binary = simpleType('binary');
  return { args: args.map((arg) => (arg === UNTYPED_NULL ? literal(null, binary) : site.cast(arg, binary, place))) };
};

const concat: Adapt = (invocation, site) => {
  const changes = joined(invocation, site) as Partial<Invocation>;
  return { ...changes, ...concatSkippingNulls({ ...invocation, ...changes }, site) };
};

const substring: Adapt = (invocation, site) => {
  const { options, limits } = invocation;
  const args = coerced(invocation, site, 'text', 'integer');
  if ('negative_start' in options || args.length < 2) return { args };
  const start = constantValue(args[1], limits);
  if (start !== undefined && Number(start) >= 0) return { args };
  site.note('sqlStrings');
  return { args, options: { ...options, negative_start: ['LEFT_OF_BEGINNING'] } };
};

/** With a position that cannot be 0 the call cannot fail, and the optimizer is free to move it. */
const splitPart: Adapt = (invocation, site) => {
  const args = coerced(invocation, site, 'text', 'text', 'integer');
  const mayBeZero = args.length < 3 || !constantValue(args[2], invocation.limits);
  return { args, options: mayBeZero ? { zero_position: ['ERROR'], ...invocation.options } : invocation.options };
};

const OF_TEXTS = `ascii bit_length contains ends_with find_in_set levenshtein ltrim octet_length replace reverse rtrim
  starts_with translate`.split(/\s+/);

export const TEXT_FUNCTIONS: Meanings = {
  ...PATTERN_FUNCTIONS,
  ...Object.fromEntries(OF_TEXTS.map((name) => [name, taking(name, ['text'])])),
  ...Object.fromEntries(
    ['left', 'right', 'repeat', 'lpad', 'rpad'].map((name) => [name, taking(name, ['text', 'integer', 'text'])]),
  ),
  ...Object.fromEntries(
    ['sha224', 'sha256', 'sha384', 'sha512'].map((name) => [name, taking('digest', ['bytes'], { algorithm: [name] })]),
  ),
  'btrim trim': taking('trim', ['text']),
  'character_length char_length length': taking('char_length', ['text']),
  chr: taking('chr', ['integer']),
  concat: { name: 'concat', adapt: concat },
  concat_ws: { name: 'concat_ws', adapt: joined },
  decode: byMethod('unhex', DECODERS),
  digest: byMethod('digest', DIGESTS),
  encode: byMethod('hex', ENCODERS),
  initcap: taking('capitalize_words', ['text']),
  lower: taking('lower', ['text'], FULL_MAPPING),
  md5: taking('md5', ['bytes']),
  overlay: taking('overlay', ['text', 'text', 'integer']),
  split_part: {
    name: 'split_part',
    options: { empty_separator: ['WHOLE'], search: ['FROM_NEAREST_END'] },
    adapt: splitPart,
  },
  str_concat: { name: 'concat', adapt: joined },
  'string_to_array string_to_list': taking('string_to_array', ['text']),
  'strpos instr position': taking('strpos', ['text']),
  'substr_index substring_index': taking('substring_index', ['text', 'text', 'integer']),
  'substring substr': { name: 'substring', adapt: substring },
  to_hex: taking('hex', ['integer'], SMALL_LETTERS),
  upper: taking('upper', ['text'], FULL_MAPPING),
};
