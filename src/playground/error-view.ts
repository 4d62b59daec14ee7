import { messageOf, MillraceError } from '../ir/errors.js';
import { button, byId, element, toolbar } from './dom.js';
import { findPlace, type Span } from './find-place.js';
import type { PlanEditor } from './plan-editor.js';

/** An excerpt reaches this far before its span, and into it. */
const REACH = { lines: 6, characters: 400 };

export function clearError(): void {
  byId('error').hidden = true;
}

/** Says what is wrong, and shows the part of the plan where it is. */
export function showError(error: unknown, editor: PlanEditor): void {
  const { reason, found, expected, place } =
    error instanceof MillraceError ? error : new MillraceError('execution', messageOf(error));
  const details = Object.entries({ Found: found, Expected: expected, At: place }).flatMap(([term, text]) =>
    text ? [element('dt', {}, term), element('dd', {}, text)] : [],
  );
  const span = editor.text === '' ? undefined : findPlace(editor.text, place);
  const box = byId('error');
  box.replaceChildren(element('strong', {}, reason[0].toUpperCase() + reason.slice(1)), element('dl', {}, ...details));
  if (span) {
    const line = editor.text.slice(0, span.start).split('\n').length;
    box.append(excerpt(editor.text, span), toolbar(button(`Show line ${line} in the plan`, () => editor.select(span))));
  }
  box.hidden = false;
}

function excerpt(text: string, { start, end }: Span): HTMLElement {
  const lead = text
    .slice(Math.max(0, start - REACH.characters), start)
    .split('\n')
    .at(-1)!;
  // Plans nest deeply, so the indent is dropped.
  const indent = new RegExp(`^[ \\t]{0,${lead.length - lead.trimStart().length}}`, 'gm');
  const lines = text.slice(start, end).replace(indent, '').split('\n');
  const shown = lines.slice(0, REACH.lines).join('\n').slice(0, REACH.characters);
  const isCut = shown.length < lines.join('\n').length;
  return element('pre', {}, lead.trimStart(), element('mark', {}, shown || '⏎'), isCut ? ' …' : undefined);
}
