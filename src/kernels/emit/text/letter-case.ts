import { type I32, i32 } from '../../../wasm/operands.js';
import { caseFolder, casing, isFullMapping, type TextMap } from '../../text/letter-case.js';
import type { Bytes } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { capitalize, capitalizeWords, CASE_ROUTINES, type CaseRoutines } from './case-routines.js';
import { caseTable, FULL_MAPS, wordTable } from './case-tables.js';
import { buildText, buildUnlessZero, constantText, endOf, textOf } from './text.js';

type Change = keyof typeof CASE_ROUTINES;

export const LETTER_CASE_EMITTERS: Emitters = {
  lower: changing('lower'),
  upper: changing('upper'),
  swapcase: changing('swap'),
  capitalize: (context, args, { options }) => {
    const [text] = args as readonly Bytes[];
    const table = caseTable(context.data, casing(options.char_set).title);
    return buildText(
      context,
      text.length.add(1),
      (target) => context.fn.call(capitalize, target, text.pointer, endOf(text), table)[0],
    );
  },
  initcap: capitalizingWords({ skipsArticles: false }),
  title: capitalizingWords({ skipsArticles: true }),
};

/** The text as `caseFolder` makes it. It has as many code points as before, though not always as many bytes. */
export function folded(context: EmitContext, text: Bytes, sensitivity: string | undefined): Bytes {
  if (sensitivity === undefined) return text;
  const [known, fold] = [textOf(text), caseFolder(sensitivity)];
  if (known !== undefined) return constantText(context, fold(known));
  return mapCase(context, text, CASE_ROUTINES.lower, sensitivity === 'CASE_INSENSITIVE_ASCII' ? undefined : fold);
}

function changing(change: Change): Emitter {
  return (context, args, { options }) => {
    const [text] = args as readonly Bytes[];
    if (change === 'swap' || !isFullMapping(options)) return changeCase(context, text, change, options.char_set);
    const table = caseTable(context.data, FULL_MAPS[change]);
    return buildUnlessZero(
      context,
      longestMapped(text),
      (target) => context.fn.call(CASE_ROUTINES[change].unicode, target, text.pointer, endOf(text), table)[0],
    );
  };
}

function changeCase(context: EmitContext, text: Bytes, change: Change, charSet: string | undefined): Bytes {
  return mapCase(context, text, CASE_ROUTINES[change], charSet === 'ASCII_ONLY' ? undefined : casing(charSet)[change]);
}

/** Without a `map`, only ASCII changes. */
function mapCase(context: EmitContext, text: Bytes, { ascii, unicode }: CaseRoutines, map: TextMap | undefined): Bytes {
  const { fn, data } = context;
  const ends = [text.pointer, endOf(text)] as const;
  if (!map) return buildText(context, text.length, (target) => fn.call(ascii, target, ...ends)[0]);
  return buildText(
    context,
    longestMapped(text),
    (target) => fn.call(unicode, target, ...ends, caseTable(data, map))[0],
  );
}

function capitalizingWords({ skipsArticles }: { readonly skipsArticles: boolean }): Emitter {
  return (context, [text], { options }) => {
    const { fn, data } = context;
    const lower = changeCase(context, text as Bytes, 'lower', options.char_set);
    const rules = [
      caseTable(data, casing(options.char_set).title),
      wordTable(data),
      i32(Number(skipsArticles)),
    ] as const;
    return buildText(context, longestMapped(lower), (target) => {
      const [end, isUncovered] = fn.call(capitalizeWords, target, lower.pointer, endOf(lower), ...rules);
      context.bailIf(isUncovered);
      return end;
    });
  };
}

/** At worst, two bytes become three. */
export function longestMapped({ length }: Bytes): I32 {
  return length.add(length.shrU(1));
}
