// Beside the control codes: line separators, and the marks that reorder the text around them.
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const SHORT_FORMS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Makes text from a plan or from data safe to show on one line of a terminal. */
export function escapeControls(text: string): string {
  return text.replace(CONTROLS, (c) => SHORT_FORMS[c] ?? `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
