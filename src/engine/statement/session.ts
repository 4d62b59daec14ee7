import { checkTimeZone } from '../../compiler/parameters/run-values.js';
import { checkDialect } from '../../compiler/substrait/profiles/choose-profile.js';
import type { WritableFileSystem } from '../../io/file-system.js';
import { type Allowances, copyOfAllowances } from '../../io/guard-files.js';
import { type Limits, narrowed, resolveLimits } from '../../ir/limits.js';
import type { Executor } from '../execution/executor.js';
import { Supervisor } from '../execution/supervisor.js';
import { engineFiles } from '../host/engine-files.js';
import { checkNoteListener } from '../host/notes.js';
import type { ConnectionOptions } from '../host/options.js';
import { Catalog } from './catalog.js';
import { Registry } from './registry.js';
import { Transactions } from './transactions.js';

/** The state of one connection. That of an engine has no parent. */
export class Session {
  readonly settings: Omit<ConnectionOptions, 'allow'>;
  readonly limits: Limits;
  readonly supervisor: Supervisor;
  readonly catalog: Catalog;
  readonly registry: Registry;
  readonly transactions = new Transactions();
  /** For the paths of registered tables. */
  readonly files: WritableFileSystem;
  readonly #allowances: readonly Allowances[];

  constructor(
    readonly executor: Executor,
    options: ConnectionOptions,
    parent?: Session,
  ) {
    const inherited = parent?.settings ?? {};
    const { strict = inherited.strict, timeZone = inherited.timeZone, onNote = inherited.onNote, allow } = options;
    const { dialect = inherited.dialect } = options;
    checkDialect(dialect);
    if (timeZone !== undefined) checkTimeZone(timeZone);
    checkNoteListener(onNote);
    const limits = parent ? { ...inherited.limits, ...narrowed(options.limits, parent.limits) } : { ...options.limits };
    this.settings = { strict, dialect, timeZone, onNote, limits };
    this.limits = resolveLimits(limits);
    this.#allowances =
      parent && !allow ? parent.#allowances : [...(parent ? parent.#allowances : []), copyOfAllowances(allow ?? {})];
    const { trusted, guarded } = engineFiles(executor.platform, executor.options, this.#allowances);
    this.files = trusted;
    this.registry = new Registry(guarded, parent?.registry);
    this.catalog = new Catalog(parent?.catalog);
    this.supervisor = new Supervisor(this.limits, parent?.supervisor);
  }
}
