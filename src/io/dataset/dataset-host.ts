import type { NoteListener } from '../../ir/note.js';
import type { DataType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import type { FileSystem } from '../file-system.js';
import type { OpenRequest, TextCodec } from './file-format.js';

/** A cast of non-null values, which fails with an `execution` error. Nothing for types that have none. */
export type ConverterOf = (from: DataType, to: DataType) => ((value: Value) => Value) | undefined;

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
  readonly text: TextCodec;
  readonly converterOf: ConverterOf;
  /** The type that values of all these types convert to, if there is one. */
  readonly commonType: (types: readonly DataType[]) => DataType | undefined;
}

/** The columns that a plan reads. */
export type DeclaredColumns = NonNullable<OpenRequest<unknown>['declared']>;
