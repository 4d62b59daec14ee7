import { nextCodePoint } from '../../values/code-points.js';
import { scalar, type ScalarOverload } from '../define.js';
import { STRING, text } from '../parameters.js';
import { ARTICLES, type Casing, casing, isFullMapping, type TextMap, WORDS } from '../text/letter-case.js';
import { sameText } from './text-types.js';

export const letterCaseFunctions: readonly ScalarOverload[] = [
  oneCase('lower', (input) => input.toLowerCase()),
  oneCase('upper', (input) => input.toUpperCase()),
  recase('swapcase', (input, { swap }) => swap(input)),
  recase('capitalize', capitalize),
  recase('initcap', (input, cases) => eachWord(cases.lower(input), (word) => capitalize(word, cases))),
  recase('title', (input, cases) =>
    eachWord(cases.lower(input), (word, isFirst) =>
      !isFirst && ARTICLES.includes(word) ? word : capitalize(word, cases),
    ),
  ),
];

/** The `FULL` mapping may change a text's length, as from `ß` to `SS`, and knows Greek's final sigma. */
function oneCase(name: 'lower' | 'upper', full: TextMap): ScalarOverload {
  const simple = recase(name, (input, cases) => cases[name](input));
  return {
    ...simple,
    returns: (call) => (isFullMapping(call.options) ? STRING : sameText(call)),
    options: { ...simple.options, mapping: ['SIMPLE', 'FULL'] },
    implement: (signature) =>
      isFullMapping(signature.options) ? ([input]): string => full(input as string) : simple.implement(signature),
  };
}

function recase(name: string, body: (input: string, cases: Casing) => string): ScalarOverload {
  return scalar({
    name,
    takes: [text],
    returns: sameText,
    // Substrait's own test cases write `full_unicode`, which the catalogue lacks.
    options: { char_set: ['UTF8', 'ASCII_ONLY'], full_unicode: ['TRUE'] },
    canFail: false,
    implement: ({ options }) => {
      const cases = casing(options.char_set);
      return ([input]) => body(input as string, cases);
    },
  });
}

/** Leaves all but the first character as they are. */
function capitalize(input: string, { title }: Casing): string {
  const second = nextCodePoint(input, 0);
  return title(input.slice(0, second)) + input.slice(second);
}

function eachWord(input: string, map: (word: string, isFirst: boolean) => string): string {
  let count = 0;
  return input.replace(WORDS, (word) => map(word, count++ === 0));
}
