import type { CallContext, ConverterOf, DatasetHost } from '../../io/dataset/dataset-host.js';
import type { FileSystem } from '../../io/file-system.js';
import { commonType } from '../../values/common-type.js';
import { conversion, converter } from '../../values/conversion.js';
import { textCodec } from './text-codec.js';

export const converterOf: ConverterOf = (from, to) => (conversion(from, to) ? converter(from, to) : undefined);

export function datasetHost(files: FileSystem, { signal, onNote }: CallContext = {}): DatasetHost {
  return { files, text: textCodec, converterOf, commonType, signal, onNote };
}
