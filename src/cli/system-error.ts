import { getSystemErrorMap } from 'node:util';
import { MillraceError, messageOf } from '../ir/errors.js';

/** Says what failed and the system's reason, without the call and the temporary path that Node's message names. */
export function systemError(action: string, cause: unknown): MillraceError {
  const reason = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(cause);
  return new MillraceError('io', `cannot ${action}: ${reason}`, { cause });
}
