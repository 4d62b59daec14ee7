import { MillraceError } from '../../../ir/errors.js';
import type { JsonDocument } from './document.js';

/** Leads to an object's first member with `key`, or to an array's element at `index`, which is negative from the end. */
export interface Step {
  readonly key?: string;
  readonly index?: number;
}

const STEP = /\."((?:[^"\\]|\\.)+)"|\.([^.["][^.[]*)|\[(?:#?(-))?(\d+)\]|\[#\]/sy;

/** `$.key[0]`, with quoted keys and `[#-1]`; a JSON pointer, as in `/key/0`; or one key alone. */
export function parsePath(path: string): Step[] {
  if (path === '' || path[0] === '/') return pointerSteps(path);
  if (path[0] !== '$') return path.includes('"') ? pointerSteps(`/${path}`) : [{ key: unescaped(path) }];
  const steps: Step[] = [];
  for (let at = 1; at < path.length; at = STEP.lastIndex) {
    if (/^(?:\.\*|\[\*)/.test(path.slice(at))) {
      throw new MillraceError('execution', `wildcards are not supported in the JSON path ${JSON.stringify(path)}`);
    }
    STEP.lastIndex = at;
    const found: (string | undefined)[] | null = STEP.exec(path);
    if (!found) throw new MillraceError('execution', `bad JSON path ${JSON.stringify(path)}`);
    const [, quoted, key, sign = '', digits] = found;
    steps.push(digits ? { index: Number(sign + digits) } : { key: quoted ? unescaped(quoted) : key });
  }
  return steps;
}

/** The value that the steps lead to from the root, if there is one. */
export function follow(document: JsonDocument, steps: readonly Step[]): number | undefined {
  let value: number | undefined = 0;
  for (const { key, index } of steps) {
    const member: number | undefined = document.membersOf(value).find(([name]) => name === key)?.[1];
    value = member ?? (index === undefined ? undefined : document.elementsOf(value).at(index));
    if (value === undefined) break;
  }
  return value;
}

/** A part with a bad escape leads nowhere. */
function pointerSteps(pointer: string): Step[] {
  return pointer
    .split('/')
    .slice(1)
    .map((part) => ({
      key: /~(?![01])/.test(part) ? undefined : part.replaceAll('~1', '/').replaceAll('~0', '~'),
      index: /^(?:0|[1-9]\d*)$/.test(part) ? Number(part) : undefined,
    }));
}

function unescaped(key: string): string {
  return key.replace(/\\(["\\])/g, '$1');
}
