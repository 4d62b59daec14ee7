import type { Note, NoteListener } from '../../ir/note.js';

export function checkNoteListener(listener: NoteListener | undefined): void {
  if (listener !== undefined && typeof listener !== 'function') {
    throw new TypeError(`onNote must be a function, not ${typeof listener}`);
  }
}

/** The listener of one call, which may open and scan a file several times. */
export function withoutRepeats(listener: NoteListener | undefined): NoteListener | undefined {
  checkNoteListener(listener);
  if (!listener) return undefined;
  const seen = new Set<string>();
  return (note) => {
    const key = JSON.stringify(note);
    if (seen.has(key)) return;
    seen.add(key);
    listener(note);
  };
}

/** Keeps the notes that it passes on. */
export function keepingNotes(listener: NoteListener | undefined): { notes: Note[]; onNote: NoteListener } {
  checkNoteListener(listener);
  const notes: Note[] = [];
  return { notes, onNote: (note) => (notes.push(note), listener?.(note)) };
}
