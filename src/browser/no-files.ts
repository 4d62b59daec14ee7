import type { WritableFileSystem } from '../io/file-system.js';
import { MillraceError } from '../ir/errors.js';

const refuse = (verb: string, expected: string) => (path: string) =>
  Promise.reject(new MillraceError('io', `cannot ${verb} ${path}: a browser has no local files`, { expected }));

const OWN_SCHEME = 'a path whose scheme is in the option fileSystems';
const read = refuse('read', `a Blob, a File, a whole http or https URL, or ${OWN_SCHEME}`);
const write = refuse('write', OWN_SCHEME);

/** What a path without a scheme leads to in a browser. */
export const noFiles: WritableFileSystem = {
  kindOf: read,
  list: read,
  open: read,
  makeFolder: write,
  create: write,
  rename: write,
  remove: write,
};
