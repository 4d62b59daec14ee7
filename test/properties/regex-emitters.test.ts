import fc from 'fast-check';
import { RE2JS } from 're2js';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { columnRef, type Expression, literal } from '../../src/ir/expressions.js';
import { project, scan } from '../../src/ir/relations.js';
import { simpleType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { call } from '../../src/kernels/calls.js';
import { REGEX_EMITTERS } from '../../src/kernels/emit/regex/regex.js';
import { unlessFailing } from '../../src/testing/oracle.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

const [STRING, I64] = [simpleType('string'), simpleType('i64')];
const FIELDS = [
  { name: 'text', type: STRING },
  { name: 'replacement', type: STRING },
  { name: 'position', type: I64 },
  { name: 'occurrence', type: I64 },
  { name: 'group', type: I64 },
];
const COLUMNS = FIELDS.map(({ name, type }) => newColumn(name, type));
const [TEXT, REPLACEMENT, POSITION, OCCURRENCE, GROUP] = COLUMNS.map((column) => columnRef(column));
const text = (value: string) => literal(value, STRING);
const integer = (value: number) => literal(BigInt(value), I64);

const ATOMS = String.raw`a a a b b ab aab k é É 野 😀 \n 1 . . .* .*? [^a] [^b]* [ab] [a-é] [^é] \w \W \d \s \p{Greek} ^ $ \b \B \A \z (?:)`;
const { pattern } = fc.letrec<{ pattern: string; piece: string }>((tie) => ({
  piece: fc
    .tuple(
      fc.oneof(
        { maxDepth: 2, depthIdentifier: 'groups' },
        { arbitrary: fc.constantFrom(...ATOMS.split(' ')), weight: 2 },
        tie('pattern').map((inner) => `(${inner})`),
      ),
      fc.constantFrom('', '', '', '', '', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{0,2}', '{1,2}?'),
    )
    .map(([atom, repeat]) => (repeat ? `(?:${atom})${repeat}` : atom)),
  pattern: fc
    .tuple(
      fc.array(tie('piece'), { minLength: 1, maxLength: 3 }),
      fc.option(fc.array(tie('piece'), { maxLength: 2 }), { freq: 2 }),
    )
    .map(([first, second]) => first.join('') + (second ? `|${second.join('')}` : '')),
}));
const patterns = fc
  .tuple(pattern, fc.constantFrom('', '', '', '', '', '(?=a)', '(?=(b)|$)', '(?!a)'))
  .map((parts) => parts.join(''));

const textOf = (characters: string, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength, size: 'max' });
const texts = fc.oneof(
  textOf('ab', 6),
  textOf('aab \n1', 12),
  textOf('abAkK\u212aéÉλ野😀\n\0', 10),
  textOf('-----ab野', 50),
);
const rows = fc.tuple(
  texts,
  fc.constantFrom('', 'é', '<>', '$0'),
  fc.bigInt(1n, 5n),
  fc.bigInt(1n, 3n),
  fc.bigInt(0n, 1n),
);
const options = fc.record(
  {
    case_sensitivity: fc.constantFrom(['CASE_SENSITIVE'], ['CASE_INSENSITIVE'], ['CASE_INSENSITIVE_ASCII']),
    multiline: fc.constant(['MULTILINE_ENABLED']),
    dotall: fc.constant(['DOTALL_ENABLED']),
    word_boundary: fc.constant(['UNICODE']),
    empty_match: fc.constant(['NOT_AFTER_MATCH']),
  },
  { requiredKeys: [] },
);

/** Each function, with constants and with columns. */
function callsOf(source: string, chosen = {}): Expression[] {
  const groupCount = source.match(/\((?!\?)/g)?.length ?? 0;
  const everyGroup = Array.from({ length: Math.min(groupCount, 15) + 1 }, (_, group) => `<\${${group}}>`).join('');
  const group = groupCount > 0 ? GROUP : integer(0);
  const calls: [string, ...Expression[]][] = [
    ['regexp_like'],
    ['regexp_replace', text(everyGroup)],
    ['regexp_replace', REPLACEMENT, POSITION, OCCURRENCE],
    ['regexp_match_substring', integer(1), integer(1), integer(groupCount)],
    ['regexp_match_substring', POSITION, OCCURRENCE, group],
    ['regexp_strpos', POSITION, OCCURRENCE, group],
    ['regexp_count_substring', POSITION],
    ['regexp_match_substring_all', POSITION, group],
    ['regexp_string_split'],
  ];
  return calls.map(([name, ...more]) => call(name, [TEXT, text(source), ...more], { options: chosen }));
}

function plain(expressions: readonly Expression[], row: readonly Value[]) {
  return expressions.map((expression) => evaluate(expression, (id) => row[COLUMNS.findIndex((c) => c.id === id)]));
}

function compiled(expressions: readonly Expression[], rows: readonly (readonly Value[])[]) {
  const table = plainTable({ name: 't', fields: FIELDS, rows, storage: 'stream', batchSizes: [16] });
  const results = expressions.map((expression) => ({ column: newColumn('result', expression.type), expression }));
  return runQuery(project(scan(table, [...COLUMNS.keys()], COLUMNS), results), { threads: 1, optimize: false });
}

/** Compares the results, and says whether any row was left to the plain definition. */
async function bailsOut(source: string, texts: readonly string[]) {
  const [expressions, rows] = [callsOf(source), texts.map((one) => [one, '-', 2n, 1n, 1n])];
  const expected = rows.map((row) => plain(expressions, row));
  const spies = (['test', 'matcher'] as const).map((method) => vi.spyOn(RE2JS.prototype, method));
  expect(await compiled(expressions, rows)).toEqual(expected);
  return spies.some((spy) => spy.mock.calls.length > 0);
}

afterEach(() => void vi.restoreAllMocks());

describe('compiled regular expressions', { timeout }, () => {
  it('give the values of the plain definitions', async () => {
    const tables = fc.array(rows, { minLength: 24, maxLength: 24 });
    const property = fc.asyncProperty(patterns, options, tables, async (source, chosen, all) => {
      const expressions = callsOf(source, chosen);
      const expected = all.map((row) => unlessFailing(() => plain(expressions, row)));
      const valid = all.filter((_, i) => expected[i]);
      expect(await compiled(expressions, valid)).toEqual(expected.filter(Boolean));
    });
    await fc.assert(property, runs(100));
  });

  it('are tested in every function', () => {
    const names = callsOf('a').map((expression) => expression.kind === 'call' && expression.fn.name);
    expect(new Set(names)).toEqual(new Set(Object.keys(REGEX_EMITTERS)));
  });

  it.each([
    '#[0-9]*77 ',
    '^.*@',
    'mill.{0,20}org',
    String.raw`^https?://(?:www\.)?([^/]+)/.*$`,
    String.raw`([\w.]+)@(\w+)\.(com|org)\b`,
    String.raw`(\p{Lu})\p{Ll}+`,
    '(?i)берёза|ÉMBOLO',
    String.raw`\d+(?= )`,
    '',
  ])('keep ordinary rows in Wasm for /%s/', async (source) => {
    const samples = ['', ' mill #1277 ', 'a.b@mill.org', 'https://www.mill.org/野原', 'Берёза émbolo 𝐀𝐚'];
    expect(await bailsOut(source, [...samples, samples.join(' ').repeat(200)])).toBe(false);
  });

  it('leave a row to the plain definition only if it needs a state that was not built', async () => {
    expect(await bailsOut('a[ab]{20}c', ['abc', `ba${'b'.repeat(20)}c`])).toBe(false);
    expect(await bailsOut('a[ab]{20}c', [`${'aababbbaab'.repeat(4)}bc`])).toBe(true);
  });

  it('leave a match with a very long trace to the plain definition', async () => {
    expect(await bailsOut('(?:(a)|(b))+', ['ab'.repeat(8000)])).toBe(false);
    expect(await bailsOut('(?:(a)|(b))+', ['ab'.repeat(9000)])).toBe(true);
  });
});
