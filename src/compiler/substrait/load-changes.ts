import type { Relation } from '../../ir/relations.js';
import { type Steps, wait } from '../../ir/steps.js';
import type { Site } from './context.js';

type Binders = typeof import('./changes/ddl.js') & typeof import('./changes/write.js');

let loaded: Binders | undefined;

/** Few plans change the catalog, so its binders load on demand. Binding without pauses needs this first. */
export async function loadChanges(): Promise<Binders> {
  return (loaded ??= { ...(await import('./changes/ddl.js')), ...(await import('./changes/write.js')) });
}

type Handler<Message> = (message: Message, site: Site) => Steps<Relation>;

export function changeHandler<Message>(choose: (binders: Binders) => Handler<Message>): Handler<Message> {
  return (message, site) => bindChange(choose, message, site);
}

function* bindChange<Message>(
  choose: (binders: Binders) => Handler<Message>,
  message: Message,
  site: Site,
): Steps<Relation> {
  return yield* choose(loaded ?? (yield* wait(loadChanges())))(message, site);
}
