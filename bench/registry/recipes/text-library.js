import { constant } from '../columns.js';

const DOCUMENT = `'{"id": ' || pick(x, 0, 100000) || ', "price": ' || pick(x, 1, 1000) || '.25, "tags": ["' || word(x, 2) ||
  '", "' || word(x, 4) || '"], "owner": {"name": "' || word(x, 6) || '", "active": true}}'`;

export const columns = {
  commaList: { type: 'string', sql: "word(x, 0) || ',' || word(x, 2) || ',delta1,' || word(x, 4)", hasScripts: true },
  piecePosition: { type: 'i32', sql: '(2 * pick(x, 0, 4) - 3)::INTEGER' },
  hexDigits: { type: 'string', sql: 'md5(x::VARCHAR)' },
  bitDigits: { type: 'string', sql: 'bin(pick(x, 0, 1000000000))' },
  base64Text: { type: 'string', sql: 'base64(unhex(md5(x::VARCHAR)))' },
  escapedUrl: { type: 'string', sql: "url_encode(word(x, 0) || ' ' || word(x, 2))", hasScripts: true },
  rustPattern: { type: 'string', sql: "['[0-9]+7 ', 'a.*a', '^[A-Z]'][1 + pick(x, 0, 3)]" },
  json: { type: 'string', sql: DOCUMENT, hasScripts: true },
};

const same = (name, args, options) => ({ args, options, sql: `${name}(${args.map((_, i) => `$${i}`).join(', ')})` });
const measure = (name, args = ['string', 'string']) => [same(name, args, { unit: 'BYTE' })];
const atPaths = (name, ...paths) => paths.map((path) => same(name, ['json', constant(path)]));
const SPACE = constant(' ');

// DuckDB's SHA-256 stands in for the hashes that it lacks.
const HASH = [{ args: ['string'], sql: 'sha256($0)', inexact: true }];

export const recipes = {
  split_part: [
    same('split_part', ['string', SPACE, constant(2)]),
    same('split_part', ['string', SPACE, 'piecePosition']),
  ],
  substring_index: [
    { args: ['string', SPACE, constant(2)], sql: 'array_to_string(string_split($0, $1)[: $2], $1)' },
    { args: ['string', SPACE, constant(-1)], sql: 'split_part($0, $1, $2)' },
  ],
  find_in_set: [{ args: ['word', 'commaList'], sql: "coalesce(list_position(string_split($1, ','), $0), 0)" }],
  string_to_array: [same('string_to_array', ['string', SPACE])],
  overlay: [{ args: ['string', 'word', constant(3), constant(2)], sql: 'left($0, 2) || $1 || substr($0, 5)' }],
  chr: [same('chr', ['i32'])],
  translate: [
    same('translate', ['string', constant('aeo '), constant('AE0')]),
    same('translate', ['string', constant('áéíа'), constant('aeia')]),
  ],
  capitalize_words: [
    { args: ['string'], sql: "array_to_string([upper(w[1]) || lower(w[2 :]) FOR w IN string_split($0, ' ')], ' ')" },
  ],
  soundex: [{ args: ['string'], sql: 'upper(left($0, 4))', inexact: true }],
  upper: [{ args: ['string'], options: { mapping: 'FULL' }, sql: 'upper($0)' }],
  lower: [{ args: ['string'], options: { mapping: 'FULL' }, sql: 'lower($0)' }],
  base64: [same('base64', ['textBytes'])],
  from_base64: [same('from_base64', ['base64Text'])],
  unhex: [same('unhex', ['hexDigits'])],
  unbin: [same('unbin', ['bitDigits'])],
  url_decode: [same('url_decode', ['escapedUrl'])],
  sha224: HASH,
  sha384: HASH,
  sha512: HASH,
  digest: [{ args: ['string'], options: { algorithm: 'SHA256' }, sql: 'unhex(sha256($0))' }],
  levenshtein: measure('levenshtein'),
  damerau_levenshtein: measure('damerau_levenshtein'),
  jaro_similarity: measure('jaro_similarity'),
  jaro_winkler_similarity: measure('jaro_winkler_similarity'),
  hamming: measure('hamming', ['hexDigits', 'hexDigits']),
  jaccard: measure('jaccard'),
  'octet_length:binary': [same('octet_length', ['textBytes'])],
  'bit_length:binary': [{ args: ['textBytes'], sql: '8 * octet_length($0)' }],
  'concat:binary': [{ args: ['textBytes', 'textBytes'], sql: '$0 || $1' }],
  'concat_ws:binary': [{ args: ['uuidBytes', 'textBytes'], sql: "if($0 IS NULL, NULL, coalesce($1, ''::BLOB))" }],
  regexp_match: [{ args: ['string', constant('^([^ 0-9]+)[0-9]+')], sql: 'regexp_extract_all($0, $1, 1)' }],
  regexp_extract: [same('regexp_extract', ['string', constant(' (\\S+?)(\\d+) '), constant(2)])],
  regexp_extract_all: [same('regexp_extract_all', ['string', constant('[0-9]+')])],
  regexp_full_match: [same('regexp_full_match', ['string', constant('[a-z]+[0-9]+ .*7')])],
  regexp_from_rust: [{ args: ['rustPattern'], sql: '$0' }],
  regexp_replacement_from_rust: [{ args: ['word', constant('(a)')], sql: '$0' }],
  json: [same('json', ['json'])],
  json_valid: [same('json_valid', ['json'])],
  json_extract: atPaths('json_extract', '$.price', '$.owner'),
  json_extract_string: atPaths('json_extract_string', '$.id', '$.owner.name', '$.tags[#-1]'),
  json_value: atPaths('json_value', '$.owner.name'),
  json_exists: atPaths('json_exists', '$.owner.age'),
  json_type: atPaths('json_type', '$.price'),
  json_array_length: atPaths('json_array_length', '$.tags'),
  json_keys: [same('json_keys', ['json'])],
};
