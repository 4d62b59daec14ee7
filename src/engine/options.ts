import type { RunSettings } from '../compiler/substrait/parameters/run-values.js';
import type { FileSystem } from '../io/file-system.js';
import type { Allowances } from '../io/guard-files.js';
import type { Progress } from '../runtime/progress.js';

/** How a Substrait plan is read. A call's options win over the engine's. */
export interface PlanOptions extends RunSettings {
  /** Refuses a plan that departs from the specification, even in a way that is understood. Default: false. */
  readonly strict?: boolean;
  /** The position in `relations` of the tree to run, for a plan with several roots. Default: the one root. */
  readonly root?: number;
}

export interface EngineOptions extends Pick<PlanOptions, 'strict' | 'timeZone'> {
  /** Threads that execute queries. 1 runs them on the caller's thread, with no workers. Default: the cores. */
  readonly threads?: number;
  /** Bytes of working state for each query, apart from its tables. Default and ceiling: 4 GiB. */
  readonly memoryLimit?: number;
  /** What the paths inside plans and declarations may reach. Default: nothing. Registered tables need no allowance. */
  readonly allow?: Allowances;
  /** File systems by scheme, for paths such as `mem://sales`. `http` and `https` are built in. */
  readonly fileSystems?: Readonly<Record<string, FileSystem>>;
}

export interface RunOptions extends RunSettings {
  /** Stops the query, which then fails with the code `cancelled`. */
  readonly signal?: AbortSignal;
  /** Called often while the query reads its tables. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface ExecuteOptions extends PlanOptions, RunOptions {}
