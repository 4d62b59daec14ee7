import type { Expression } from '../../ir/expressions.js';
import { checkLimit, type Limits } from '../../ir/limits.js';
import { childrenOf } from '../../ir/walk-expression.js';

const TOO_DEEP = 'the plan is nested too deeply';
const TOO_MANY = 'the plan has too many nodes once its references are expanded';
/** A smaller expression is measured again sooner than its size is stored. */
const WORTH_KEEPING = 8;

/** Holds one binding of a statement, with the views that it expands, to the limits on depth and nodes. */
export class PlanSize {
  #depth = 0;
  #declaredDepth = 0;
  #nodes = 0;
  readonly #sizes = new Map<Expression, number>();

  constructor(private readonly limits: Limits) {}

  /** Counts one relation, expression or type, until `leave`. What is bound again for another reference counts again. */
  enter(place: string): void {
    checkLimit('nodes', ++this.#nodes, TOO_MANY, place, this.limits);
    checkLimit('depth', this.#depth + 1, TOO_DEEP, place, this.limits);
    if (this.#declaredDepth > 0) this.#checkWholeDepth(place);
    this.#depth++;
  }

  leave(): void {
    this.#depth--;
  }

  /** As `enter`, for a node or an expression of a declaration, until `leaveDeclared`. */
  enterDeclared(place: string): void {
    checkLimit('nodes', ++this.#nodes, TOO_MANY, place, this.limits);
    this.#checkWholeDepth(place);
    this.#declaredDepth++;
  }

  leaveDeclared(): void {
    this.#declaredDepth--;
  }

  get depth(): number {
    return this.#depth;
  }

  /** Gives up a plan that began at `depth`. The outermost one counts afresh; a view adds to its reader's count. */
  abandon(depth: number): void {
    this.#depth = depth;
    if (depth + this.#declaredDepth === 0) this.#nodes = 0;
  }

  /** An operand that is bound once and used twice, as by `nullif`, doubles the work of every later walk. */
  checkExpanded(expression: Expression, place: string): void {
    checkLimit('nodes', this.#sizeOf(expression), TOO_MANY, place, this.limits);
  }

  #checkWholeDepth(place: string): void {
    const name = this.limits.declarationDepth === this.limits.depth ? 'depth' : 'declarationDepth';
    checkLimit(name, this.#depth + this.#declaredDepth + 1, TOO_DEEP, place, this.limits);
  }

  #sizeOf(expression: Expression): number {
    if (expression.kind === 'column' || expression.kind === 'literal') return 1;
    let size = this.#sizes.get(expression);
    if (size !== undefined) return size;
    size = 1;
    // Listing the children of a long conditional would take longer than measuring them.
    if (expression.kind === 'if') {
      for (const { when, then } of expression.branches) size += this.#sizeOf(when) + this.#sizeOf(then);
      size += this.#sizeOf(expression.otherwise);
    } else for (const child of childrenOf(expression)) size += this.#sizeOf(child);
    if (size > WORTH_KEEPING) this.#sizes.set(expression, size);
    return size;
  }
}
