import type { ScalarFunction, Signature } from '../../ir/functions.js';
import type { DataType } from '../../ir/types.js';
import { withZone } from '../../ir/zones.js';
import { conversion, converter } from '../../values/conversion.js';

/** Converts its argument to the signature's result type, on UTC's clock. Plans reach it through `cast`, not by name. */
export const castFunction = casting('cast');

/** The same on the clock of the option `zone`. It has a name of its own, as the rules about casts do not hold for it. */
export const zonedCastFunction = casting('cast_in_zone');

function casting(name: string): ScalarFunction {
  return {
    name,
    id: name,
    canFail: (signature) => conversion(...endsOf(signature))!.canFail,
    implement: (signature) => {
      const convert = converter(...endsOf(signature));
      return ([value]) => convert(value);
    },
  };
}

function endsOf({ args: [from], result, options: { zone } }: Signature): [from: DataType, to: DataType] {
  return [withZone(from, zone), withZone(result, zone)];
}
