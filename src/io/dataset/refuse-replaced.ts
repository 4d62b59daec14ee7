import { allInOrder } from '../all-in-order.js';
import { changedDuringScan, type FileSystem, withFile } from '../file-system.js';
import { CommitWatch } from './commit-watch.js';
import { folderOf } from './paths.js';

const AT_ONCE = 16;

/** Fails unless the files that a scan has read, by path and version, all belong to one state of the dataset. */
export async function refuseReplaced(versions: ReadonlyMap<string, string>, files: FileSystem): Promise<void> {
  const paths = [...versions.keys()].filter((path) => !/^https?:/i.test(path));
  if (paths.length < 2) return;
  const watch = new CommitWatch(files);
  // Folders come first: a commit that ends after their check has still changed a version.
  await inGroups([...new Set(paths.map(folderOf))], (folder) => watch.check(folder));
  await inGroups(paths, async (path) => {
    if ((await withFile(files, path, async ({ version }) => version)) === versions.get(path)) return;
    throw changedDuringScan(path);
  });
}

async function inGroups(paths: readonly string[], check: (path: string) => Promise<void>): Promise<void> {
  for (let at = 0; at < paths.length; at += AT_ONCE) await allInOrder(paths.slice(at, at + AT_ONCE).map(check));
}
