import type { DescMessage } from '@bufbuild/protobuf';
import { RelSchema } from '../../../gen/substrait/algebra_pb.js';
import { checkLimit } from '../../../ir/limits.js';

/** Stops a reader early. How deep expressions are is judged in binding, which can tell a chain of ORs. */
export class MessageCount {
  private messages = 0;

  /** Counts a message that lies inside `depth` relations, and gives the depth of its fields. */
  enter(desc: DescMessage, depth: number, place: string): number {
    checkLimit('nodes', ++this.messages, 'the plan has too many messages', place);
    if (desc !== RelSchema) return depth;
    checkLimit('depth', depth + 1, 'the plan is nested too deeply', place);
    return depth + 1;
  }
}
