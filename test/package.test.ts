import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { importsIn, sourcesIn } from './support/imports.js';

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
const MANIFEST = readJson('package.json');

describe('dependencies', () => {
  /** The packages of which these modules import a file that `exports` does not list by name. */
  function deeplyImported(sources: Record<string, string>): string[] {
    const names = importsIn(sources).flatMap(({ specifier }) => {
      if (specifier.startsWith('.') || isBuiltin(specifier)) return [];
      const [, name, subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier)!;
      return subpath === '' || readJson(`node_modules/${name}/package.json`).exports?.[`.${subpath}`] ? [] : name;
    });
    return [...new Set(names)];
  }

  it('count as deeply imported through a pattern or a bare file, and not through an entry point', () => {
    const text = `import 'hyparquet/src/thrift.js'; import('picomatch/posix.js');
      import 'fflate'; import '@bufbuild/protobuf/wire'; import 'node:fs/promises';`;
    expect(deeplyImported({ 'a.ts': text })).toEqual(['hyparquet', 'picomatch']);
  });

  // Any release may move an internal file, and a user's install does not see our lock file.
  it.each(deeplyImported(sourcesIn('src')))('have an exact version of %s, whose internal files we import', (name) => {
    expect(MANIFEST.dependencies[name]).toMatch(/^\d+\.\d+\.\d+$/);
  });

  it('are locked as the manifest states them, with no registry named', () => {
    const { packages } = readJson('package-lock.json');
    expect(packages[''].dependencies).toEqual(MANIFEST.dependencies);
    expect(Object.keys(packages).filter((path) => 'resolved' in packages[path])).toEqual([]);
  });
});

describe('the shipped docs', () => {
  const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync('docs').map((file) => `docs/${file}`)];
  const isShipped = (path: string) => MANIFEST.files.includes(path.split('/')[0]);

  it('are all the pages', () => {
    expect(pages.filter((page) => !isShipped(page) || !existsSync(page))).toEqual([]);
  });

  it('leave the package only to point to code, so no page or picture is missing from an install', () => {
    const targets = pages.flatMap((page) =>
      Array.from(readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g), ([, link]) =>
        posix.join(posix.dirname(page), link),
      ),
    );
    expect(targets).toContain('docs/plan.svg');
    const isCode = (path: string) => /^(src|test|api|examples)(\/|$)/.test(path) && !/\.(svg|png)$/.test(path);
    expect(targets.filter((path) => !isShipped(path) && !isCode(path))).toEqual([]);
  });
});
