import type { TextCodec } from '../../io/dataset/file-format.js';
import { simpleType } from '../../ir/types.js';
import { conversion, converter } from '../../values/conversion.js';
import { toText } from '../../values/to-text.js';

const TEXT = simpleType('string');

export const textCodec: TextCodec = {
  toText,
  parserOf: (type) => (conversion(TEXT, type) ? converter(TEXT, type) : undefined),
};
