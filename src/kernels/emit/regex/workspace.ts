import { type I32, i32 } from '../../../wasm/operands.js';
import { append } from '../arena.js';
import { type Bytes, bytes } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { ARENA, FRAME, SLACK_BYTES } from '../structs.js';
import { LONGEST_RESULT, LONGEST_TRACE, TRACE_ENTRY, WORKSPACE } from './layout.js';

/** Room to search a text. It lasts until the scratch arena is next used. */
export function borrowWorkspace(context: EmitContext, text: Bytes): I32 {
  return borrow(context, workspaceBytes(text));
}

/**
 * A result of unknown size, in the scratch arena. `write` gives its size, and is called again if the first guess was too
 * small. It bails out for a size above `longest`, as `GAVE_UP` is.
 */
export function writeResult(
  context: EmitContext,
  text: Bytes,
  longest: number,
  write: (workspace: I32, target: I32, capacity: I32) => I32,
): Bytes {
  const { fn, frame } = context;
  const [target, length] = [fn.declare('i32'), fn.declare('i32')];
  context.bailIf(text.length.gtU(LONGEST_RESULT));
  const capacity = fn.variable(text.length.shl(1).add(256));
  fn.loop((retry) => {
    target.set(borrow(context, capacity.add(SLACK_BYTES).add(workspaceBytes(text))));
    length.set(write(target.add(capacity).add(SLACK_BYTES), target, capacity));
    context.bailIf(length.gtU(Math.min(longest, LONGEST_RESULT)));
    fn.rarely(length.gtU(capacity), () => {
      capacity.set(length);
      fn.jump(retry);
    });
  });
  fn.store(frame, FRAME.scratch + ARENA.cursor, target.add(length));
  return bytes(target, length);
}

function workspaceBytes({ length }: Bytes): I32 {
  const entries = length.ltU(LONGEST_TRACE).select(length, i32(LONGEST_TRACE));
  return entries.mul(TRACE_ENTRY.bytes).add(WORKSPACE.trace);
}

/** Room at the end of the scratch arena, which stays free. */
function borrow({ fn, frame }: EmitContext, length: I32): I32 {
  const address = append(fn, frame, FRAME.scratch, fn.let(length));
  fn.store(frame, FRAME.scratch + ARENA.cursor, address);
  return address;
}
