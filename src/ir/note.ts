/** Something that was decided or left out on the user's behalf, and is no error. */
export interface Note {
  /** What it is about, for programs. Later releases may add topics. */
  readonly topic: string;
  /** One line for people, which names the option that would decide otherwise. It does not repeat the place. */
  readonly message: string;
  /** A file, and a position in it. */
  readonly place?: string;
  /** What was decided, as the option that the message names would take it. */
  readonly value?: string;
  /** How many rows or lines the note is about. */
  readonly count?: number;
  /** Those rows, or the first of them if there are many. */
  readonly rows?: readonly NotedRow[];
}

/** A row of a text file. */
export interface NotedRow {
  /** The line on which it starts, from 1. */
  readonly line: number;
  /** As the file has it, without the line end. */
  readonly text: string;
  /** What is wrong with it, if it is a bad row. */
  readonly reason?: string;
}

export type NoteListener = (note: Note) => void;
