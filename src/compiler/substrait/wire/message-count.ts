import type { DescMessage } from '@bufbuild/protobuf';
import { RelSchema } from '../../../gen/substrait/algebra_pb.js';
import { checkLimit, type Limits } from '../../../ir/limits.js';
import { Pace } from '../../bind/pace.js';

/** Stops a reader early. How deep expressions are is judged in binding, which can tell a chain of ORs. */
export class MessageCount {
  private messages = 0;
  private readonly pace = new Pace();

  /** A reader does not pause before it has met `firstPause` messages. */
  constructor(
    private readonly limits: Limits,
    private readonly firstPause = 0,
  ) {}

  /** Counts some work, and tells whether to pause. */
  pauseIsDue(): boolean {
    return this.messages >= this.firstPause && this.pace.isDue();
  }

  /** Counts a message that lies inside `depth` relations, and gives the depth of its fields. */
  enter(desc: DescMessage, depth: number, place: string): number {
    checkLimit('nodes', ++this.messages, 'the plan has too many messages', place, this.limits);
    if (desc !== RelSchema) return depth;
    checkLimit('depth', depth + 1, 'the plan is nested too deeply', place, this.limits);
    return depth + 1;
  }
}
