import { isText } from '../../../ir/types.js';
import { isInterval, isTemporal } from '../../../values/common-type.js';
import { findTimeZone, UTC } from '../../../values/time-zone.js';
import type { Bytes } from '../datum.js';
import type { Emitter, EmitterFamily } from '../emitter.js';
import { parseInterval } from './interval-parsing.js';
import { parseInstant } from './parsing.js';
import { print } from './printing.js';
import { strftime } from './strftime.js';
import { strptime } from './strptime.js';

const cast: Emitter = (context, [input], { args: [from], result: to, options }) => {
  const zone = options.zone === undefined ? UTC : findTimeZone(options.zone);
  if (!zone) return undefined;
  if (isText(from) && isTemporal(to)) {
    return isInterval(to)
      ? parseInterval(context, input as Bytes, to)
      : parseInstant(context, input as Bytes, to, zone);
  }
  if (!isTemporal(from) || !isText(to)) return undefined;
  const text = print(context, input, from, zone);
  if ('length' in to) context.bailIf(text.length.gtU(to.length));
  return text;
};

export const FAMILY: EmitterFamily = {
  emitters: [
    {
      cast,
      cast_in_zone: cast,
      strftime,
      strptime_date: strptime,
      strptime_time: strptime,
      strptime_timestamp: strptime,
    },
  ],
};
