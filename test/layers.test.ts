import { ESLint } from 'eslint';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { importFault, LAYERS } from '../eslint.config.js';
import { type Import, importsIn, sourcesIn } from './support/imports.js';

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly kind: Import['kind'];
}

function edgesOf(sources: Record<string, string>): Edge[] {
  return importsIn(sources)
    .filter(({ specifier }) => specifier.startsWith('.'))
    .map(({ file, specifier, kind }) => {
      return { from: file, to: posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts'), kind };
    });
}

/** The strongly connected components that have several nodes, by Tarjan's algorithm. */
function cyclesIn(edges: readonly Edge[]): string[][] {
  const targets = new Map<string, Set<string>>();
  for (const { from, to } of edges) targets.set(from, (targets.get(from) ?? new Set<string>()).add(to));
  const order = new Map<string, number>();
  const stack: string[] = [];
  const cycles: string[][] = [];
  const earliestReached = (node: string): number => {
    if (order.has(node)) return stack.includes(node) ? order.get(node)! : Infinity;
    const own = order.size;
    order.set(node, own);
    const depth = stack.push(node) - 1;
    const earliest = Math.min(own, ...[...(targets.get(node) ?? [])].map(earliestReached));
    if (earliest === own) cycles.push(stack.splice(depth).sort());
    return earliest;
  };
  for (const node of targets.keys()) earliestReached(node);
  return cycles.filter((cycle) => cycle.length > 1);
}

const topOf = (file: string) => file.split('/')[0];

const faultsOf = (edges: readonly Edge[]) =>
  edges.flatMap(({ from, to, kind }) => (importFault(from, to, kind === 'type') ? `${from} imports ${to}` : []));

const fileCycles = (edges: readonly Edge[]) => cyclesIn(edges.filter(({ kind }) => kind !== 'type'));

const topCycles = (edges: readonly Edge[]) =>
  cyclesIn(edges.map(({ from, to, kind }) => ({ from: topOf(from), to: topOf(to), kind })));

/** Among the subfolders of any one folder, at any depth. */
function siblingCycles(edges: readonly Edge[]): string[][] {
  const betweenSiblings = ({ from, to, kind }: Edge): Edge[] => {
    const [a, b] = [from, to].map((file) => file.split('/').slice(0, -1));
    const fork = a.findIndex((name, i) => name !== b[i]);
    if (fork < 1 || fork >= b.length) return [];
    return [{ from: a.slice(0, fork + 1).join('/'), to: b.slice(0, fork + 1).join('/'), kind }];
  };
  return cyclesIn(edges.flatMap(betweenSiblings));
}

describe('the table of layers', () => {
  const rows = Object.keys(LAYERS);

  it('lets a row import only earlier ones', () => {
    for (const [i, row] of Object.values<{ imports: string[]; types?: string[] }>(LAYERS).entries()) {
      expect(rows.slice(0, i), rows[i]).toEqual(expect.arrayContaining([...row.imports, ...(row.types ?? [])]));
    }
  });

  it("has no file but the package's entry points and public.ts", () => {
    const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
    const entries = Object.values<{ default?: string }>(exports).flatMap((entry) => entry.default ?? []);
    const expected = [...entries.map((path) => `${posix.basename(path, '.js')}.ts`), 'public.ts'];
    expect(rows.filter((row) => row.endsWith('.ts')).sort()).toEqual(expected.sort());
  });
});

describe('src', () => {
  const sources = sourcesIn('src');
  const edges = edgesOf(sources);

  it('has at its top exactly the rows of the table', () => {
    expect([...new Set(Object.keys(sources).map(topOf))].sort()).toEqual(Object.keys(LAYERS).sort());
  });

  it('has imports of every kind, and each leads to one of its files', () => {
    expect(new Set(edges.map(({ kind }) => kind))).toEqual(new Set(['static', 'dynamic', 'type']));
    expect(edges.filter(({ to }) => !(to in sources))).toEqual([]);
  });

  it('has no import against the layers', () => {
    expect(faultsOf(edges)).toEqual([]);
  });

  it("has no cycle among its files' imports of values", () => {
    expect(fileCycles(edges)).toEqual([]);
  });

  it('has no cycle among its top folders', () => {
    expect(topCycles(edges)).toEqual([]);
  });

  it('has no cycle among sibling folders', () => {
    expect(siblingCycles(edges)).toEqual([]);
  });
});

describe.each([
  ['import', false, (path: string) => `import { x } from '${path}';`],
  ['import { type }', false, (path: string) => `import { type X } from '${path}';`],
  ['an import for its effect', false, (path: string) => `import '${path}';`],
  ['export from', false, (path: string) => `export { x } from '${path}';`],
  ['export *', false, (path: string) => `export * from '${path}';`],
  ['import()', false, (path: string) => `export const load = () => import('${path}');`],
  ['import type', true, (path: string) => `import type { X } from '${path}';`],
  ['export type', true, (path: string) => `export type { X } from '${path}';`],
  ['import() in a type', true, (path: string) => `export type X = import('${path}').X;`],
])('a fault that is spelled with %s', (_, isType, spell) => {
  /** Each file imports the next. */
  const chain = (...files: string[]) =>
    files.slice(1).flatMap((to, i) => {
      const path = posix.relative(posix.dirname(files[i]), to).replace(/\.ts$/, '.js');
      return edgesOf({ [files[i]]: spell(`./${path}`) });
    });

  it('is found against the layers', () => {
    expect(faultsOf(chain('engine/a.ts', 'io/b.ts', 'engine/c.ts'))).toEqual(['io/b.ts imports engine/c.ts']);
    expect(faultsOf(chain('runtime/a.ts', 'compiler/b.ts'))).toHaveLength(isType ? 0 : 1);
  });

  it('is found in a cycle of files, unless that is one of types', () => {
    const files = ['io/a.ts', 'io/b.ts', 'io/c.ts'];
    expect(fileCycles(chain('io/first.ts', ...files, files[0]))).toEqual(isType ? [] : [files]);
  });

  it('is found in a cycle of top folders', () => {
    expect(topCycles(chain('io/a.ts', 'ir/b.ts', 'wasm/c.ts', 'io/d.ts'))).toEqual([['io', 'ir', 'wasm']]);
  });

  it('is found in a cycle of sibling folders', () => {
    expect(siblingCycles(chain('io/x/a.ts', 'io/y/deep/b.ts', 'io/x/c.ts'))).toEqual([['io/x', 'io/y']]);
    expect(siblingCycles(chain('io/x/p/a.ts', 'io/x/q/b.ts', 'io/x/p/c.ts'))).toEqual([['io/x/p', 'io/x/q']]);
    expect(siblingCycles(chain('io/x/a.ts', 'io/b.ts', 'io/x/c.ts'))).toEqual([]);
  });

  it('is found by the linter', async () => {
    expect(await lint('io/a.ts', spell('../engine/b.js'))).toEqual(['src/io may import nothing from src/engine.']);
    expect(await lint('runtime/a.ts', spell('../compiler/b.js'))).toHaveLength(isType ? 0 : 1);
    expect(await lint('io/csv/a.ts', spell('../engine/b.js'))).toEqual([]);
  });
});

it.each(['helpers/a.ts', 'helpers.ts'])('the linter refuses src/%s, which has no row', async (file) => {
  expect(await lint(file, 'export {};')).toEqual([expect.stringContaining('has no row')]);
});

const linter = new ESLint({ ruleFilter: ({ ruleId }) => ruleId === 'millrace/layers' });

async function lint(file: string, text: string): Promise<string[]> {
  const [{ messages }] = await linter.lintText(text, { filePath: `src/${file}` });
  return messages.map(({ message }) => message);
}
