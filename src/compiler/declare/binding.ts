import type { ColumnIds } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import type { Expression } from '../../ir/expressions.js';
import { checkLimit, type Limits } from '../../ir/limits.js';
import { type DataType, formatType, sameType } from '../../ir/types.js';
import { hideSecrets } from '../../ir/url-secrets.js';
import type { UserFunctions } from '../../kernels/user-functions.js';
import type { BindScope } from '../bind/bind-scope.js';
import type { PlanSize } from '../bind/plan-size.js';

/** What all nodes and expressions of one declaration share while it is bound. */
export class Binding {
  readonly ids: ColumnIds;
  readonly limits: Limits;
  readonly size: PlanSize;
  readonly #parameterTypes = new Map<number, DataType>();
  #bytes = 0;

  constructor(
    private readonly scope: BindScope,
    readonly functions: UserFunctions,
    /** Loads what the function of this name needs, if anything. */
    readonly load: (name: string) => Promise<void> | undefined = () => undefined,
  ) {
    this.ids = scope.context.ids;
    this.limits = scope.context.limits;
    this.size = scope.size;
  }

  /** Counts text or binary data towards `limits.planBytes`. Any other value counts as nothing. */
  countBytes(value: unknown, place: string): void {
    if (typeof value === 'string') this.#bytes += utf8Length(value);
    else if (value instanceof Uint8Array) this.#bytes += value.length;
    checkLimit('planBytes', this.#bytes, "the declaration's literals and names are too large", place, this.limits);
  }

  parameter(reference: number, type: DataType, place: string): Expression {
    const first = this.#parameterTypes.get(reference) ?? type;
    if (!sameType(type, first)) {
      const details = { found: formatType(type), expected: formatType(first), place };
      throw new MillraceError('invalid_plan', `parameter ${reference} has two types`, details);
    }
    this.#parameterTypes.set(reference, first);
    // It is compared with the places of errors, and a label in it may hold a URL.
    return this.scope.placeholders({ kind: 'dynamic', reference, type, place: hideSecrets(place) });
  }
}

function utf8Length(text: string): number {
  let bytes = text.length;
  for (let i = text.search(/[\x80-\uffff]/); i >= 0 && i < text.length; i++) {
    const unit = text.charCodeAt(i);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    if (unit >= 0x80) bytes += unit < 0x800 || isSurrogate ? 1 : 2;
  }
  return bytes;
}
