// The library's functions of text: the plain definition, the emitter and, where it has the function, DuckDB must agree.
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { afterAll, describe, expect, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { attempt, columnRef, type Expression, literal } from '../../src/ir/expressions.js';
import { project, scan } from '../../src/ir/relations.js';
import type { Value } from '../../src/ir/values.js';
import { call } from '../../src/kernels/calls.js';
import '../../src/kernels/library/library.js';
import { I64, STRING } from '../../src/kernels/parameters.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

type Row = readonly [a: string, b: string, n: bigint];

const FIELDS = [
  { name: 'a', type: STRING },
  { name: 'b', type: STRING },
  { name: 'n', type: I64 },
];
const COLUMNS = FIELDS.map(({ name, type }) => newColumn(name, type));

const duckdb = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
afterAll(() => duckdb.closeSync());

const textOf = (units: Iterable<string>, maxLength: number): fc.Arbitrary<string> =>
  fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });

function sample(a: fc.Arbitrary<string>, b = fc.constant('')): Row[] {
  return fc.sample(fc.tuple(a, b, fc.bigInt(-4n, 4n)), runs(100));
}

/** From `name(a, 'text', 2) option=VALUE`. */
function parse(spelling: string): Expression {
  const [, name, list, settings] = /^(\w+)\((.*)\)(.*)$/.exec(spelling)!;
  const args = list.split(', ').map((arg) => {
    const column = COLUMNS.find(({ name }) => name === arg);
    return column ? columnRef(column) : arg[0] === "'" ? literal(arg.slice(1, -1), STRING) : literal(BigInt(arg), I64);
  });
  const options = Array.from(settings.matchAll(/(\w+)=(\w+)/g), ([, option, value]) => [option, [value]] as const);
  return attempt(call(name, args, { options: Object.fromEntries(options) }));
}

/** DuckDB's floats may differ in their last bit. */
function shown(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value).toPrecision(12);
  return JSON.stringify(value instanceof Uint8Array ? [...value] : value);
}

/** A call that fails gives null. */
async function check(rows: readonly Row[], inDuckdb: readonly string[], others: readonly string[] = []): Promise<void> {
  const calls = [...inDuckdb, ...others];
  const expressions = calls.map(parse);
  const plain = rows.map((row) =>
    expressions.map((each) => evaluate(each, (id) => row[COLUMNS.findIndex((column) => column.id === id)])),
  );
  const differences = (found: readonly (readonly unknown[])[]): string[] =>
    found.flatMap((values, i) =>
      values.flatMap((value, j) =>
        shown(value) === shown(plain[i][j])
          ? []
          : `${calls[j]} of ${rows[i].map(shown).join()} is ${shown(value)}, and by definition ${shown(plain[i][j])}`,
      ),
    );
  const compiled = await compute(rows, expressions);
  expect(compiled).toHaveLength(rows.length);
  expect(differences(compiled).slice(0, 5), 'compiled').toEqual([]);

  const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
  const values = rows.map(([a, b, n]) => `(${quoted(a)}, ${quoted(b)}, ${n}::BIGINT)`);
  const items = inDuckdb.map((each) => `try(${each.replace(/( \w+=\w+)+$/, '')})`);
  const answer = await duckdb.runAndReadAll(`select ${items.join()} from (values ${values.join()}) t(a, b, n)`);
  expect(differences(answer.getRowsJS()).slice(0, 5), 'DuckDB').toEqual([]);
}

function compute(rows: readonly Row[], expressions: readonly Expression[]): Promise<readonly (readonly Value[])[]> {
  const table = plainTable({ name: 't', fields: FIELDS, rows, storage: 'stream', batchSizes: [64] });
  const results = expressions.map((expression) => ({ column: newColumn('result', expression.type), expression }));
  return runQuery(project(scan(table, [...COLUMNS.keys()], COLUMNS), results), { threads: 1, optimize: false });
}

describe("the library's functions of text", { timeout }, () => {
  it('take pieces', () =>
    check(
      sample(textOf('aaa,,,é野', 40), textOf('a,é', 2)),
      [
        'split_part(a, b, n)',
        "split_part(a, 'aa', -2)",
        "regexp_extract(a, '(é)?(a+)', 1)",
        "regexp_full_match(a, '[^é]*')",
      ],
      [
        'split_part(a, b, n) search=FROM_NEAREST_END empty_separator=WHOLE',
        'substring_index(a, b, n)',
        'find_in_set(b, a)',
        "string_to_array(a, b, 'a')",
        'overlay(a, b, n)',
        "regexp_match(a, '(é)?(a*),')",
        "regexp_extract_all(a, '(é)?a', 1)",
      ],
    ));

  it('change characters', () =>
    check(
      sample(fc.oneof(textOf('abhRT -1', 20), textOf("aB ßéİΣǆ😀\u0301'", 8)), textOf('abé😀 ', 4)),
      ['ascii(a)', 'unicode(a)', "translate(a, b, 'xé')", "translate(a, 'aba', b)", "translate(a, 'ab ', '野')"].concat(
        ['strip_accents(a)', 'nfc_normalize(a)', 'regexp_escape(a)'],
      ),
      [
        'capitalize_words(a)',
        'capitalize_words(a) words=SPACED',
        'soundex(a)',
        'upper(a) mapping=FULL',
        'lower(a) mapping=FULL',
      ],
    ));

  it('encode and decode', () =>
    check(
      sample(fc.oneof(textOf('01', 20), textOf('0aF9', 9), textOf(['%', '%20', '%c3', '%A9', 'é', '+', '4'], 5))),
      ['hex(a)', 'hex(n)', 'bin(a)', 'bin(n)', 'unhex(a)', 'unbin(a)', 'url_encode(a)', 'url_decode(a)'],
      ['base64(a)', 'base64(a) padding=UNPADDED', 'from_base64(a)'],
    ));

  it('measure similarity', () => {
    const names = 'levenshtein damerau_levenshtein jaro_similarity jaro_winkler_similarity hamming jaccard'.split(' ');
    const words = fc.oneof(textOf('abc', 4), textOf('abcdeé野', 30)).filter((word) => word !== '');
    return check(
      sample(words, words),
      names.map((name) => `${name}(a, b) unit=BYTE`),
      names.flatMap((name) => [`${name}(a, b)`, `${name}(a, '')`]),
    );
  });

  it('hash texts of every length around the ends of blocks', async () => {
    const names = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'];
    const rows = Array.from({ length: 260 }, (_, length): Row => ['millrace'.repeat(40).slice(0, length), '', 0n]);
    const expected = rows.map(([a]) => names.map((name) => createHash(name).update(a).digest('hex')));
    expect(
      await compute(
        rows,
        names.map((name) => parse(`${name}(a)`)),
      ),
    ).toEqual(expected);
  });

  it('follow paths in JSON', () => {
    const scalars = String.raw`0 -0 12 -7 1.50 -0.0 100.00 0.0000001 0.000001 1e2 1E400 0.30000000000000004 18446744073709551616
      -9223372036854775808 true false null NaN -inf "" "a" "é,]" "\n\"\\" "\u00e9\/\u001f" "\ud83d\ude00" "0123456789abcdef0"`;
    const space = fc.constantFrom('', '', ' ', '\n\t');
    const list = (item: fc.Arbitrary<string>, [open, close]: string): fc.Arbitrary<string> =>
      fc
        .tuple(fc.array(item, { maxLength: 3 }), space, fc.constantFrom('', '', '', ','))
        .map(([items, gap, comma]) => `${open}${gap}${items.join(`${gap},${gap}`)}${comma}${gap}${close}`);
    const { value } = fc.letrec<{ value: string }>((tie) => {
      const member = fc.tuple(fc.constantFrom('a', 'a', 'b', '0', '\\u0061'), space, tie('value'));
      const members = member.map(([key, gap, inner]) => `"${key}"${gap}:${gap}${inner}`);
      const containers = [list(tie('value'), '[]'), list(members, '{}')];
      return { value: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...scalars.split(/\s+/)), ...containers) };
    });
    const damaged = fc
      .tuple(value, fc.nat(20), fc.constantFrom('', ...'",:}]0-.e\\\t'))
      .map(([text, at, other]) => text.slice(0, at) + other + text.slice(at + 1));
    const paths = ['$', '$.a', 'a', '/0', '/a/0', '$[#-1]', '$[0]."a"'];
    return check(sample(fc.oneof(value, value, damaged), fc.constantFrom(...paths)), [
      ...['json_valid(a)', 'json(a)', 'json_type(a)', 'json_array_length(a)', 'json_keys(a)', 'json_extract(a, b)'],
      ...paths.map((path) => `json_extract_string(a, '${path}')`),
      ...['extract', 'value', 'exists', 'type', 'array_length', 'keys'].map((name) => `json_${name}(a, '/0')`),
      'json_extract(a, n)',
    ]);
  });
});
