// Each value is the one that DataFusion 55 gives.
import { describe, expect, it } from 'vitest';
import '../../src/kernels/library/library.js';
import type { Value } from '../../src/ir/values.js';
import { bare, run } from '../compiler/substrait/harness.js';
import * as p from '../support/plans.js';

type Argument = string | number | null;

function valueOf(name: string, args: readonly Argument[]): Value {
  const operands = args.map((arg) =>
    arg === null ? p.nullOf('string?') : typeof arg === 'string' ? p.str(arg) : p.i64(arg),
  );
  return run(p.producedBy('datafusion', 85, bare(p.project(p.virtual('', []), p.fn(name, ...operands)))))[0][0];
}

const raw = String.raw;

describe("DataFusion's text", () => {
  it.each<[string, Argument[], Value]>([
    ['like', ['axb', raw`a\_b`, null], false],
    ['like', ['a_b', raw`a\_b`, null], true],
    ['like', ['a\\', '%\\', null], true],
    ['like_not_imatch', ['ÉA', 'é_'], false],
    ['upper', ['straße'], 'STRASSE'],
    ['lower', ['ΟΔΟΣ'], 'οδος'],
    ['initcap', ["o'NEIL ßa 3RD"], "O'Neil SSa 3rd"],
    ['concat', ['a', null, 1], 'a1'],
    ['str_concat', ['a', null], null],
    ['lpad', [7, 3, '0'], '007'],
    ['substr', ['abcd', -1, 4], 'ab'],
    ['overlay', ['abc', 'XY', 9], 'abcXY'],
    ['split_part', ['aaaaa', 'aa', -1], ''],
    ['split_part', ['a,b', '', 1], 'a,b'],
    ['substr_index', ['a.b.c', '.', -2], 'b.c'],
    ['find_in_set', ['', 'a,,b'], 2],
    ['string_to_array', ['a,,b', ',', ''], ['a', null, 'b']],
    ['string_to_array', ['', ','], []],
    ['levenshtein', ['école', 'ecole'], 1n],
    ['to_hex', [-1], 'ffffffffffffffff'],
    ['encode', ['a', 'base64'], 'YQ'],
    ['decode', ['YQ', 'base64'], Uint8Array.of(97)],
    ['regexp_count', ['baac', 'a*'], 3n],
    ['regexp_count', ['abab', '^a', 3], 1n],
    ['regexp_instr', ['xé1', raw`(\pL)(\d)`, 1, 1, 'i', 2], 3n],
    ['regexp_match', ['a,', '(a)(x)?(,)'], ['a', ',']],
    ['regexp_match', ['a', 'b'], null],
    ['regexp_like', ['école', raw`\bcole`], false],
    ['regexp_like', ['A', 'a', null], false],
    ['regex_match', [null, '.*'], false],
    ['regexp_replace', ['ab', '(?<x>a)', raw`$x$1x${'${1}'}\1$$\n`], raw`aaa$\nb`],
    ['regexp_replace', ['ab', 'a', 'x', null], null],
  ])('%s of %j', (name, args, expected) => expect(valueOf(name, args)).toEqual(expected));

  it.each([
    [raw`\w+`, '<a_é٣> <Bλ>-\u00a0'],
    [raw`\d|\s`, 'a_é<٣>< >Bλ-<\u00a0>'],
    [raw`[^\W_]+`, '<a>_<é٣> <Bλ>-\u00a0'],
    [raw`\b.`, '<a>_é٣< ><B>λ<->\u00a0'],
    [raw`(?-u:\w)+`, '<a_>é٣ <B>λ-\u00a0'],
    [raw`(?i)[a-z--A]`, 'a_é٣ <B>λ-\u00a0'],
    [raw`[\pL&&[^\p{greek}]]`, '<a>_<é>٣ <B>λ-\u00a0'],
    [raw`(?x) \u00e9 . # and one more`, 'a_<é٣> Bλ-\u00a0'],
  ])('matches %s as Rust does', (pattern, marked) => {
    expect(valueOf('regexp_replace', ['a_é٣ Bλ-\u00a0', pattern, '<$0>', 'g'])).toBe(marked);
  });

  it.each<[string, Argument[], string]>([
    ['regexp_like', ['a', raw`\<a`], 'a boundary for one side of a word'],
    ['regexp_like', ['a', 'a', 'R'], 'the flag R'],
    ['digest', ['a', 'md4'], 'unsupported method of digest'],
  ])('refuses %s of %j', (name, args, reason) => {
    expect(() => valueOf(name, args)).toThrow(
      expect.objectContaining({ code: 'unsupported', message: expect.stringContaining(reason) }),
    );
  });
});
