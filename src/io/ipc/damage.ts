import { MillraceError } from '../../ir/errors.js';

export function damaged(reason: string, cause?: unknown): MillraceError {
  return new MillraceError('invalid_data', `damaged Arrow IPC data: ${reason}`, { cause });
}

/** A length, offset or count from the file, which must lie between 0 and `max`. */
export function bounded(value: number, max: number, what: string): number {
  if (value >= 0 && value <= max) return value;
  throw damaged(`${what} is ${value}, outside 0 to ${max}`);
}

export function columnPlace(source: string, column: string): string {
  return `${source}, column "${column}"`;
}
