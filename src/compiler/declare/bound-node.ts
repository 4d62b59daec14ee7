import type { Query } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { UserFunctions } from '../../kernels/user-functions.js';
import type { BindScope } from '../bind/bind-scope.js';

/** A declaration as the binder takes it, before its options are checked. */
export interface RawDeclaration {
  readonly node: string;
  readonly options: unknown;
  readonly inputs?: readonly RawDeclaration[];
  readonly label?: string;
}

/** A checked declaration. */
export interface BoundNode {
  readonly node: string;
  readonly label?: string;
  /** Its options on one line, for printing. It is computed when it is read, so do not spread a node. */
  readonly description: string;
  readonly inputs: readonly BoundNode[];
  /** Its rows, which hold those of its inputs unless it is external. */
  readonly query: Query;
}

/** What the binder needs from the engine. */
export interface DeclarationContext extends BindScope {
  readonly functions: UserFunctions;
  /** The names of the nodes that `open` takes: sources and custom nodes. */
  readonly externalNodes: readonly string[];
  /**
   * The output of such a node, as a table, which is expanded in place if it is a view. It checks the options and the
   * number of inputs, and starts nothing.
   */
  open(declaration: RawDeclaration, inputs: readonly BoundNode[], place: string): Table | Promise<Table>;
}
