import { expect, it } from 'vitest';
import { findPlace } from '../../src/playground/find-place.js';

const TEXT = '{ "relations": [{ "rel": {} }, { "root": { "base_schema": { "names": ["a", "b"] } } }] }';

const found = (text: string, place?: string) => {
  const span = findPlace(text, place);
  return span && text.slice(span.start, span.end);
};

it.each([
  ['relations[0]', '{ "rel": {} }'],
  ['relations[1].root.baseSchema.names[1]', '"b"'],
  ['relations[0].rel.filter.condition', '"rel": {}'],
  ['table mills, column id', undefined],
  ['data.csv', undefined],
  [undefined, undefined],
])('finds the place %s', (place, text) => expect(found(TEXT, place)).toBe(text));

it('finds a syntax error', () => expect(found('{ "a": 1, oops }')).toBe('oops'));
