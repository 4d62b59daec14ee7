import { describe, expect, it } from 'vitest';
import '../../../src/kernels/library/library.js';
import type { Value } from '../../../src/ir/values.js';
import { call } from '../../../src/kernels/calls.js';
import { build, type Settings, valueOf } from '../support.js';

const typed = (args: readonly (string | number)[]): string[] =>
  args.map((arg) => `${arg}::${typeof arg === 'string' ? 'string' : 'i32'}`);

describe("the library's functions of text", () => {
  it.each<[string, (string | number)[], Value, Settings?]>([
    ['soundex', ['Ashcraft'], 'A261'],
    ['soundex', ['Tymczak'], 'T522'],
    ['soundex', ['Pfister'], 'P236'],
    ['soundex', ['lee'], 'L000'],
    ['soundex', ['Émile'], 'Émile'],
    ['capitalize_words', ["o'NEIL x-RAY"], "O'neil X-ray", { words: 'SPACED' }],
    ['chr', [0x1f600], '😀'],
    ['overlay', ['abcdef', 'XY', 2, 3], 'aXYef'],
    ['base64', ['é'], 'w6k='],
    ['from_base64', ['w6k='], Uint8Array.of(0xc3, 0xa9)],
    ['damerau_levenshtein', ['ça', 'abç'], 2n],
    ['regexp_match', ['a,', '(a)(x)?'], ['a', null]],
    ['regexp_extract_all', ['ab b', '(a)?b', 1], ['a', null]],
    ['json_extract_string', ['{"a": [1, {"b": "\\u00e9"}]}', '$.a[#-1].b'], 'é'],
  ])('%s of %j', (name, args, expected, settings) => {
    expect(valueOf(build(name, typed(args), settings))).toEqual(expected);
  });

  it.each([
    ['BLAKE2B', 'ba80a53f981c4d0d'],
    ['BLAKE2S', '508c5e8c327c14e2'],
    ['BLAKE3', '6437b3ac38465133'],
  ])('hashes by %s', (algorithm, start) => {
    const digits = call('hex', [build('digest', typed(['abc']), { algorithm })], {
      options: { letter_case: ['LOWER'] },
    });
    expect((valueOf(digits) as string).slice(0, 16)).toBe(start);
  });

  it.each<[string, (string | number)[], string]>([
    ['chr', [0xd800], 'no character has the code point'],
    ['unhex', ['0g'], 'is not hexadecimal'],
    ['url_decode', ['%ff'], 'is not escaped UTF-8'],
    ['json_extract', ['{"a": 1', 'a'], 'is not JSON'],
    ['json_extract', ['[1]', '$[*]'], 'wildcards are not supported'],
    ['levenshtein', ['a'.repeat(12_000), 'b'.repeat(12_000)], 'limits.valueLength'],
  ])('%s fails on bad input', (name, args, reason) => {
    expect(() => valueOf(build(name, typed(args)))).toThrow(reason);
  });

  it('reads JSON of any depth', () => {
    expect(valueOf(build('json_array_length', typed(['['.repeat(20_000) + ']'.repeat(20_000)])))).toBe(1n);
  });
});
