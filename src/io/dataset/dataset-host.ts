import type { NoteListener } from '../../ir/note.js';
import type { FileSystem } from '../file-system.js';
import type { OpenRequest } from '../format/file-format.js';

/** What a table takes from the call that opens it. */
export interface CallContext {
  /** Stops the opening. Each scan has a signal of its own. */
  readonly signal?: AbortSignal;
  /** Told of the opening and of each scan. */
  readonly onNote?: NoteListener;
}

/** What a dataset takes from the engine. */
export interface DatasetHost extends CallContext {
  readonly files: FileSystem;
}

/** The columns that a plan reads. */
export type DeclaredColumns = NonNullable<OpenRequest<unknown>['declared']>;
