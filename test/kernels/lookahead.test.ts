import fc from 'fast-check';
import { expect, it } from 'vitest';
import { regexCompiler } from '../../src/kernels/text/regex.js';

const compile = regexCompiler({});

it("finds the matches and groups of JavaScript's own engine for a pattern that ends in a lookahead", () => {
  const before = fc.constantFrom('', 'a', '(a+)', '(a*)b?', '[ab]+?', 'b|(a)', '\\(|.');
  const ahead = fc.constantFrom('(?=a)', '(?=(b+)a|$)', '(?!a)', '(?!b|ab|.\\()', '(?!a{2}|[^a]b)', '(?!😀)');
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '(', '\n', '😀'), maxLength: 8 });
  const property = fc.property(before, ahead, text, (start, end, input) => {
    const regex = compile(start + end);
    const groups = (match) => Array.from({ length: regex.groupCount + 1 }, (_, i) => match.group(i) ?? undefined);
    expect(Array.from(regex.matches(input, 0), (match) => [match.start, ...groups(match)])).toEqual(
      [...input.matchAll(new RegExp(start + end, 'gu'))]
        // V8 also finds an empty match between the two halves of one character.
        .filter(({ index }) => input.slice(index).isWellFormed())
        .map((match) => [match.index, ...match]),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it.each(['(?=a)b', 'a(?!b+)', '(a(?=b))'])('refuses %s', (pattern) => {
  expect(() => compile(pattern)).toThrow(`bad regular expression ${JSON.stringify(pattern)}`);
});
