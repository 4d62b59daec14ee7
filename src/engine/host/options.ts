import type { OptimizerHooks } from '../../compiler/optimize/hooks.js';
import type { RunSettings } from '../../compiler/parameters/run-values.js';
import type { DialectName } from '../../compiler/substrait/profiles/choose-profile.js';
import type { FileSystem } from '../../io/file-system.js';
import type { Allowances } from '../../io/guard-files.js';
import type { HttpOptions } from '../../io/http/http-options.js';
import type { Limits } from '../../ir/limits.js';
import type { NoteListener } from '../../ir/note.js';
import type { Progress } from '../../runtime/progress.js';

/** What every call that opens tables takes. */
export interface CallOptions {
  /** Stops the call, which then fails with the code `cancelled`. */
  readonly signal?: AbortSignal;
  /** Told what is decided or left out while files are read, once a call for each note. Default: the connection's. */
  readonly onNote?: NoteListener;
}

/** How a plan is read. A call's options win over the connection's. Only Substrait has a use for `strict`, `dialect` and `root`. */
export interface PlanOptions extends RunSettings, CallOptions {
  /** Refuses a plan that departs from the specification, even in a way that is understood. Default: false. */
  readonly strict?: boolean;
  /** Whose meaning the plan has. `standard` uses no producer's. Default: that of the producer that the plan names. */
  readonly dialect?: DialectName;
  /** The position in `relations` of the tree to run, for a plan with several roots. Default: the one root. */
  readonly root?: number;
}

/** What a connection leaves out comes from the one that opens it, whose `limits` and `allow` it can only narrow. */
export interface ConnectionOptions extends Pick<PlanOptions, 'strict' | 'dialect' | 'timeZone' | 'onNote'> {
  /** Bounds on the size of plans and values, and on time. */
  readonly limits?: Partial<Limits>;
  /** What the paths inside plans and declarations may reach. An engine's default: nothing. Registered tables need no allowance. */
  readonly allow?: Allowances;
}

export interface EngineOptions extends ConnectionOptions {
  /** Threads that execute queries. 1 runs them on the caller's thread, with no workers. Default: the cores. */
  readonly threads?: number;
  /** Bytes of working state for all running queries together, apart from tables. Default: half the machine's memory. */
  readonly memoryLimit?: number;
  /** Whether state that outgrows the limit goes to a temporary file. Otherwise that is a `limit` error. Default: true. */
  readonly spill?: boolean;
  /** Default: the system's temporary folder. */
  readonly spillFolder?: string;
  /**
   * Whether the engine may provoke a garbage collection on the calling thread, by reserving 128 MiB that it never touches,
   * when it has dropped a query's memory. Without it that memory goes back to the system later. Default: true.
   */
  readonly promptCollection?: boolean;
  /** Turns rules of the optimizer off, and adds your own. */
  readonly optimizer?: OptimizerHooks;
  /** Headers for origins, and how patient to be with servers. */
  readonly http?: HttpOptions;
  /** File systems by scheme, for paths such as `mem://sales`. `http` and `https` are built in. */
  readonly fileSystems?: Readonly<Record<string, FileSystem>>;
}

export interface RunOptions extends RunSettings, CallOptions {
  /** Called often while the query reads its tables. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called once when the run ends, also if it fails. */
  readonly onTrace?: (trace: Trace) => void;
}

/** A run's tasks in the Trace Event format. As JSON, it is a file for Perfetto or chrome://tracing. */
export interface Trace {
  readonly traceEvents: readonly TraceEvent[];
}

export interface TraceEvent {
  readonly name: string;
  readonly cat: string;
  /** `X` is a span of work. `M` names a track. */
  readonly ph: 'X' | 'M';
  readonly pid: number;
  /** The thread. 0 is the engine's own. */
  readonly tid: number;
  /** In microseconds from the start of the run. */
  readonly ts: number;
  readonly dur?: number;
  readonly args: Readonly<Record<string, string | number>>;
}

export interface ExplainOptions extends PlanOptions, Pick<RunOptions, 'onTrace'> {
  /** Default: the optimized plan and its pipelines. */
  readonly stage?: 'checked' | 'optimized' | 'pipelines' | 'code';
  /** Default: text. */
  readonly format?: 'text' | 'json' | 'svg';
  /** Runs the query, drops its rows, and adds what it measured. `onTrace` needs it. Default: false. */
  readonly analyze?: boolean;
}

export interface ExecuteOptions extends PlanOptions, RunOptions {}

export interface CreateOptions extends ExecuteOptions {
  /** Takes the place of a table or view of that name, which is otherwise an error. Default: false. */
  readonly replace?: boolean;
}

export interface ExportOptions extends Omit<PlanOptions, 'timeZone'> {
  /** Protobuf bytes or JSON text. Default: binary. */
  readonly format?: 'binary' | 'json';
  /** Writes the optimized plan, which has no subqueries. Default: false. */
  readonly optimize?: boolean;
}
