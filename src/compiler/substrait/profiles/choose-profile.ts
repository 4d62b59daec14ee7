import type { Version } from '../../../gen/substrait/plan_pb.js';
import { type Steps, wait } from '../../../ir/steps.js';
import type { Profile } from '../dialect/profile.js';

/** Whose meaning a plan has. `standard` is the specification's, with Millrace's own choices where it leaves any. */
export type DialectName = 'standard' | 'datafusion' | 'duckdb' | 'ibis' | 'isthmus' | 'pyarrow' | 'spark';

interface Producer {
  /** Matches the `producer` of its plans' version. */
  readonly signs: RegExp;
  load(): Promise<{ PROFILE: Profile }>;
}

const PRODUCERS: Readonly<Record<Exclude<DialectName, 'standard'>, Producer>> = {
  duckdb: { signs: /duckdb/i, load: () => import('./duckdb/profile.js') },
  datafusion: { signs: /datafusion/i, load: () => import('./datafusion/profile.js') },
  ibis: { signs: /ibis/i, load: () => import('./ibis/profile.js') },
  isthmus: { signs: /isthmus/i, load: () => import('./isthmus/profile.js') },
  pyarrow: { signs: /acero|pyarrow/i, load: () => import('./pyarrow/profile.js') },
  spark: { signs: /spark/i, load: () => import('./spark/profile.js') },
};

export const DIALECT_NAMES = ['standard', ...Object.keys(PRODUCERS).sort()] as readonly DialectName[];

const loaded = new Map<Producer, Profile>();

/** The profile of the dialect, or else of the producer that the version names. It waits only for one that is not loaded. */
export function* chooseProfile(version: Version | undefined, dialect?: DialectName): Steps<Profile | undefined> {
  if (dialect === 'standard') return undefined;
  checkDialect(dialect);
  const producer = dialect
    ? PRODUCERS[dialect]
    : Object.values(PRODUCERS).find(({ signs }) => signs.test(version?.producer ?? ''));
  return producer && (loaded.get(producer) ?? (yield* wait(load(producer))));
}

export function loadProfiles(): Promise<Profile[]> {
  return Promise.all(Object.values(PRODUCERS).map(load));
}

export function checkDialect(dialect: DialectName | undefined): void {
  if (dialect !== undefined && !DIALECT_NAMES.includes(dialect))
    throw new RangeError(`dialect must be one of ${DIALECT_NAMES.join(', ')}, not "${dialect}"`);
}

async function load(producer: Producer): Promise<Profile> {
  const { PROFILE } = await producer.load();
  loaded.set(producer, PROFILE);
  return PROFILE;
}
