import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  DEFAULT_PARTITION,
  parseHiveSegment,
  parseSegmentValue,
  spellSegment,
} from '../../../src/io/dataset/partitioning.js';

it('parses back every key and value from one plain folder name', () => {
  const awkward = fc.constantFrom('..', '../x', 'a/b', 'a\\b', '_x', '.x', 'a=b', '%41', DEFAULT_PARTITION);
  const text = fc.oneof(awkward, fc.string({ unit: 'grapheme', minLength: 1 }));
  const property = fc.property(text, fc.option(text), (key, value) => {
    const [hive, directory] = [spellSegment('hive', key, value), spellSegment('directory', key, value)];
    expect(parseHiveSegment(hive)).toEqual({ key, text: value });
    expect(parseSegmentValue(directory)).toBe(value);
    for (const name of value === null ? [hive] : [hive, directory]) expect(name).toMatch(/^[^._/\\][^/\\]*$/);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('keeps a percent sign that begins no escape', () => {
  expect(['50%', 'a%20b%', '%FF'].map(parseSegmentValue)).toEqual(['50%', 'a b%', '%FF']);
});
