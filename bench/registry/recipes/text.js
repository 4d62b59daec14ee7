import { cast, parseType } from '../../../dist/ir.js';
import { constant } from '../columns.js';

export const columns = {
  word: { type: 'string', sql: 'word(x, 0)', hasScripts: true },
  likePattern: { type: 'string', sql: "'%' || word(x, 0)[2 :] || '_%'", hasScripts: true },
  spaced: { type: 'string', sql: "repeat(' ', pick(x, 6, 3)) || word(x, 0) || word(x, 2) || ' '", hasScripts: true },
  shortCount: { type: 'i32', sql: '(1 + pick(x, 0, 8))::INTEGER' },
  signedCount: { type: 'i32', sql: '(2 * pick(x, 0, 10) - 9)::INTEGER' },
  padWidth: { type: 'i32', sql: '(20 + pick(x, 0, 30))::INTEGER' },
  textBytes: { type: 'binary', sql: "encode(word(x, 0) || ' ' || word(x, 2))", hasScripts: true },
  uuidBytes: { type: 'binary', sql: 'unhex(md5(x::VARCHAR))' },
  uuidText: { type: 'string', sql: 'md5(x::VARCHAR)::UUID::VARCHAR' },
};

const INSENSITIVE = { case_sensitivity: 'CASE_INSENSITIVE' };

/** With a constant and with a column, and then without regard to case. */
const search = (sql) => [
  { args: ['string', constant('delta1')], sql: sql('$0', '$1') },
  { args: ['string', 'word'], sql: sql('$0', '$1') },
  { args: ['string', constant('Delta1')], options: INSENSITIVE, sql: sql('lower($0)', 'lower($1)') },
];

const trim = (name) => [
  { args: ['spaced'], sql: `${name}($0)` },
  { args: ['string', constant('0123456789ad')], sql: `${name}($0, $1)` },
  { args: ['string', constant('0123456789áχ野')], sql: `${name}($0, $1)` },
  { args: ['string', 'word'], sql: `${name}($0, $1)` },
];

const pad = (name) => [
  { args: ['string', constant(40)], sql: `${name}($0, $1, ' ')` },
  { args: ['string', 'padWidth', 'word'], sql: `${name}($0, $1, $2)` },
];

const slice = (name) => [
  { args: ['string', constant(5)], sql: `${name}($0, $1)` },
  { args: ['string', 'signedCount'], sql: `${name}($0, $1)` },
];

const EACH_WORD = "array_to_string([upper(w[1]) || lower(w[2 :]) FOR w IN string_split($0, ' ')], ' ')";
const LETTERS = 'abcdefghijklmnopqrstuvwxyzáéíťабвгезнрьёχαλκό';

export const recipes = {
  starts_with: search((text, part) => `starts_with(${text}, ${part})`),
  ends_with: search((text, part) => `ends_with(${text}, ${part})`),
  contains: search((text, part) => `contains(${text}, ${part})`),
  strpos: search((text, part) => `strpos(${text}, ${part})`),
  count_substring: search(
    (text, part) => `(strlen(${text}) - strlen(replace(${text}, ${part}, ''))) // strlen(${part})`,
  ),
  like: [
    { args: ['string', constant('%delta1%')], sql: '$0 LIKE $1' },
    { args: ['string', constant('%d_lta%1_')], sql: '$0 LIKE $1' },
    { args: ['string', 'likePattern'], sql: '$0 LIKE $1' },
    { args: ['string', constant('%DELTA1%')], options: INSENSITIVE, sql: '$0 ILIKE $1' },
    { args: ['string', 'likePattern'], options: INSENSITIVE, sql: '$0 ILIKE $1' },
    { args: ['string', constant('%!delta1%'), constant('!')], sql: '$0 LIKE $1 ESCAPE $2' },
    { args: ['string', 'likePattern', constant('!')], sql: '$0 LIKE $1 ESCAPE $2' },
  ],
  replace: [
    { args: ['string', constant(' '), constant('_')], sql: 'replace($0, $1, $2)' },
    { args: ['string', constant(' '), constant(', ')], sql: 'replace($0, $1, $2)' },
    { args: ['string', 'word', 'word'], sql: 'replace($0, $1, $2)' },
    {
      args: ['string', constant('Delta'), constant('mouth')],
      options: INSENSITIVE,
      sql: "regexp_replace($0, $1, $2, 'gil')",
    },
  ],
  char_length: 'length($0)',
  octet_length: 'strlen($0)',
  left: slice('left'),
  right: slice('right'),
  substring: [
    { args: ['string', constant(3), constant(12)], sql: 'substring($0, $1, $2)' },
    { args: ['string', 'shortCount'], sql: 'substring($0, $1)' },
    { args: ['string', 'signedCount', 'shortCount'], sql: 'substring($0, $1, $2)' },
  ],
  repeat: [{ args: ['word', 'shortCount'], sql: 'repeat($0, $1)' }],
  replace_slice: [
    { args: ['string', 'shortCount', constant(4), 'word'], sql: 'left($0, $1 - 1) || $3 || substring($0, $1 + $2)' },
  ],
  string_split: [constant(' '), constant(''), constant('delta')].map((separator) => ({
    args: ['string', separator],
    sql: 'string_split($0, $1)',
  })),
  concat: [
    { args: ['string', constant('/'), 'word'], sql: '$0 || $1 || $2' },
    { args: ['string', 'word'], options: { null_handling: 'IGNORE_NULLS' }, sql: 'concat($0, $1)' },
  ],
  concat_ws: [{ args: [constant(', '), 'string', 'word'], sql: 'concat_ws($0, $1, $2)' }],
  swapcase: `translate($0, '${LETTERS}${LETTERS.toUpperCase()}ς', '${LETTERS.toUpperCase()}${LETTERS}Σ')`,
  capitalize: 'upper($0[1]) || $0[2 :]',
  initcap: EACH_WORD,
  title: EACH_WORD,
  ltrim: trim('ltrim'),
  rtrim: trim('rtrim'),
  trim: trim('trim'),
  lpad: pad('lpad'),
  rpad: pad('rpad'),
  center: [{ args: ['string', constant(40)], sql: "rpad(repeat(' ', ($1 - length($0)) // 2) || $0, $1, ' ')" }],
  cast: [
    { args: ['string'], to: 'varchar<40>', sql: "CASE WHEN length($0) > 40 THEN error('too long') ELSE $0 END" },
    { args: ['string'], to: 'binary', sql: 'encode($0)' },
    { args: ['textBytes'], to: 'string', sql: 'decode($0)' },
    { args: ['uuidText'], to: 'uuid', sql: '$0::UUID' },
    { args: ['uuidBytes'], to: 'uuid', sql: '$0::UUID' },
    {
      id: 'cast:uuid to string',
      args: ['uuidBytes'],
      build: ([bytes]) => cast(cast(bytes, parseType('uuid')), parseType('string')),
      sql: '$0::UUID::VARCHAR',
    },
    {
      args: ['uuidBytes'],
      to: 'fixedbinary<16>',
      sql: "CASE WHEN octet_length($0) <> 16 THEN error('size') ELSE $0 END",
    },
  ],
};
