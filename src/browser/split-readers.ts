import { splitReadersOn } from '../io/dataset/split-readers.js';
import type { SplitReaders } from '../runtime/lane/lane.js';
import { noFiles } from './no-files.js';

/** Each split that they are given holds its Blob. */
export const splitReaders: SplitReaders = splitReadersOn(noFiles);
