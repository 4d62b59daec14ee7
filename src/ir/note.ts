/** Something that was decided or left out on the user's behalf, and is no error. */
export interface Note {
  /** What it is about, for programs. Later releases may add topics. */
  readonly topic: string;
  /** One line for people, which names the option that would decide otherwise. It does not repeat the place. */
  readonly message: string;
  /** A file, and a position in it. */
  readonly place?: string;
}

export type NoteListener = (note: Note) => void;
