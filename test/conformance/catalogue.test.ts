import { expect, it } from 'vitest';
import { bindPlan } from '../../src/compiler/substrait/bind-plan.js';
import { decodePlan } from '../../src/compiler/substrait/decode.js';
import { MillraceError } from '../../src/ir/errors.js';
import { formatType } from '../../src/ir/types.js';
import { describeShared } from '../support/shared.js';
import { type CallOptions, PARAMETER_SETS, planOf, readCatalogue, returnType, type Signature } from './catalogue.js';

/** The platform computes these to within a unit in the last place, so the direction of their error is unknown. */
const INEXACT =
  'acos acosh asin asinh atan atan2 atanh cos cosh degrees exp ln log10 log1p log2 logb radians sin sinh tan tanh';

/** Option values that are refused as `unsupported`, as `function option value`. */
const REFUSED_OPTIONS = INEXACT.split(' ').flatMap((name) =>
  ['CEILING', 'FLOOR', 'TRUNCATE'].map((value) => `${name} rounding ${value}`),
);

/** These can outgrow the `varchar<L1>` that the catalogue gives them, so they derive `string`. */
const LENGTHENING = 'center concat concat_ws lpad regexp_replace repeat replace replace_slice rpad'.split(' ');

/** The call's result type, or its error. */
function bind(signature: Signature, parameters: Record<string, number>, call: CallOptions = {}, strict = false) {
  // Without this option, whose default the catalogue leaves open, strict mode refuses the call.
  const options = { ...(signature.options?.distribution && { distribution: 'SAMPLE' }), ...call.options };
  try {
    const plan = decodePlan(planOf(signature, parameters, { ...call, options }));
    const { query } = bindPlan(plan, { table: () => undefined, names: [] }, { strict });
    return formatType(query.output[0].type).replaceAll('?', '');
  } catch (error) {
    if (error instanceof MillraceError) return error;
    throw error;
  }
}

/** Each choice of enum arguments that differs from the first in one argument. */
function enumChoices({ args }: Signature): Record<string, string>[] {
  return args.flatMap(({ name = '', options = [] }) => options.map((value) => ({ [name]: value })));
}

describeShared('each signature of the function catalogue', () => {
  it("resolves, and derives the catalogue's return type", () => {
    const catalogue = readCatalogue();
    expect(catalogue.length).toBeGreaterThan(500);
    const faults = catalogue.flatMap((signature) =>
      PARAMETER_SETS.flatMap((parameters) => {
        const found = bind(signature, parameters);
        const listed = returnType(signature, parameters);
        const expected = LENGTHENING.includes(signature.name) && listed.startsWith('varchar') ? 'string' : listed;
        return found === expected ? [] : [`${signature.id} is ${expected}: ${found}`];
      }),
    );
    expect(faults).toEqual([]);
  });

  it('passes strict mode with that type declared', () => {
    const faults = readCatalogue().flatMap((signature) =>
      PARAMETER_SETS.flatMap((parameters) => {
        const found = bind(signature, parameters, { declared: returnType(signature, parameters) }, true);
        return typeof found === 'string' ? [] : [`${signature.id}: ${found.reason}`];
      }),
    );
    expect(faults).toEqual([]);
  });

  it('accepts each value of its enum arguments', () => {
    const faults = readCatalogue().flatMap((signature) =>
      enumChoices(signature).flatMap((enums) => {
        const found = bind(signature, PARAMETER_SETS[0], { enums });
        return typeof found === 'string' ? [] : [`${signature.id} ${Object.values(enums)}: ${found.reason}`];
      }),
    );
    expect(faults).toEqual([]);
  });

  it('accepts each value of its options, but for those listed', () => {
    const refused = new Set<string>();
    for (const signature of readCatalogue()) {
      for (const [option, { values }] of Object.entries(signature.options ?? {})) {
        for (const value of values) {
          const found = bind(signature, PARAMETER_SETS[0], { options: { [option]: value } });
          if (typeof found === 'string') continue;
          refused.add(found.code === 'unsupported' ? `${signature.name} ${option} ${value}` : found.message);
        }
      }
    }
    expect([...refused].sort()).toEqual(REFUSED_OPTIONS.toSorted());
  });
});
