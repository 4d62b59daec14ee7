import { splitReadersOn } from '../io/dataset/split-readers.js';
import type { SplitReaders } from '../runtime/lane/lane.js';
import { localFiles } from './local-files.js';

export const splitReaders: SplitReaders = splitReadersOn(localFiles);
