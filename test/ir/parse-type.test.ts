import { expect, it } from 'vitest';
import { parseType } from '../../src/ir/parse-type.js';
import { formatType } from '../../src/ir/types.js';

it.each([
  'u8',
  'decimal?<15,2>',
  'varchar<3>',
  'timestamp_tz?<9>',
  'map<string,list?<struct<x:fp64?,i8>>>',
  'struct<>',
])('reads %s as it is printed', (text) => expect(formatType(parseType(text))).toBe(text));

it.each(['', 'int', 'decimal<39,0>', 'decimal<5,6>', 'list<i32', 'time', 'i32 i32'])('refuses "%s"', (text) =>
  expect(() => parseType(text)).toThrow('a type is misspelt'),
);
