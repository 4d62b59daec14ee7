import { type Context, inexpressible } from './context.js';
import type { Match, Request } from './match-signature.js';
import { codeOf } from './write-type.js';

export function isUserCall({ fn }: Request): boolean {
  return fn.name.startsWith('user:');
}

/** A user's function under the URN that it was registered with. */
export function matchUserCall({ fn, args, place }: Request, { functions }: Context): Match {
  const { name = fn.name, urn } = functions?.originOf(fn) ?? {};
  if (urn === undefined) throw inexpressible(`the function ${name}, which has no urn,`, place);
  const parameters = args.map(({ type }) => codeOf(type));
  return { entry: { urn, name, parameters, variadic: false, options: [] }, args, enums: [], options: {} };
}
