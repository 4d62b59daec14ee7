import { create } from '@bufbuild/protobuf';
import { ExpressionSchema } from '../../gen/substrait/algebra_pb.js';
import type { Steps } from '../../ir/steps.js';
import type { ExpressionMessage } from './context.js';

const EXPRESSIONS_PER_STEP = 1000;

/** Lets a recursive writer pause. Once a step has had its share, further expressions are left blank, for later steps. */
export class Backlog {
  readonly #blanks: (() => void)[] = [];
  #written = 0;

  /** A blank is a whole message, so `create` puts that very object into its parent. */
  write(expression: () => ExpressionMessage): ExpressionMessage {
    if (++this.#written <= EXPRESSIONS_PER_STEP) return expression();
    const blank = create(ExpressionSchema);
    this.#blanks.push(() => (blank.rexType = create(ExpressionSchema, expression()).rexType));
    return blank;
  }

  /** Fills the blanks, and those that are left on the way. */
  *finish(): Steps<void> {
    for (const fill of this.#blanks) {
      if (++this.#written > EXPRESSIONS_PER_STEP / 2) {
        yield;
        this.#written = 0;
      }
      fill();
    }
  }
}
