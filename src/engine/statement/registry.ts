import type { WritableFileSystem } from '../../io/file-system.js';
import { UserFunctions } from '../../kernels/user-functions.js';
import type { NodeFactory } from '../nodes/custom-node.js';
import type { ExtensionHandler } from '../nodes/extension-handlers.js';

/** What a connection's statements may use apart from tables: its own, and then that of `shared`. */
export class Registry {
  readonly functions: UserFunctions;
  readonly nodes = new Map<string, NodeFactory<never>>();
  /** By the name of the detail's message type. */
  readonly extensions = new Map<string, ExtensionHandler>();

  constructor(
    readonly files: WritableFileSystem,
    private readonly shared?: Registry,
  ) {
    this.functions = new UserFunctions(shared?.functions);
  }

  /** As it is now. */
  snapshot(): Snapshot {
    const below = this.shared?.snapshot();
    return {
      files: this.files,
      functions: this.functions.snapshot(),
      nodes: new Map([...(below?.nodes ?? []), ...this.nodes]),
      extensions: new Map([...(below?.extensions ?? []), ...this.extensions]),
    };
  }
}

export type Snapshot = Omit<Registry, 'snapshot'>;
