import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import { posix, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import tseslint from 'typescript-eslint';

const CORE = ['gen', 'ir', 'wasm', 'values', 'kernels', 'compiler', 'runtime', 'interpreter', 'io', 'engine'];

/**
 * A row for each folder and file at the top of src/, lowest first: the earlier rows that it may import, and those from
 * which it may import `types` alone.
 */
export const LAYERS = {
  gen: { imports: [] },
  ir: { imports: [] },
  wasm: { imports: [] },
  values: { imports: ['ir'] },
  kernels: { imports: ['ir', 'wasm', 'values'] },
  compiler: { imports: ['gen', 'ir', 'wasm', 'values', 'kernels'] },
  // A worker runs compiled pipelines, and must not load the compiler to do so.
  runtime: { imports: ['ir', 'wasm', 'values', 'kernels'], types: ['compiler'] },
  // The oracle must not share the faults of the compiler or the runtime.
  interpreter: { imports: ['ir', 'values', 'kernels'] },
  io: { imports: ['ir', 'wasm', 'values'], types: ['runtime'] },
  engine: { imports: CORE.filter((layer) => layer !== 'engine') },
  node: { imports: CORE },
  browser: { imports: CORE },
  'public.ts': { imports: CORE },
  'ir.ts': { imports: CORE },
  'index.ts': { imports: [...CORE, 'node', 'public.ts'] },
  'browser.ts': { imports: [...CORE, 'browser', 'public.ts'] },
  testing: { imports: [...CORE, 'public.ts'] },
  'testing.ts': { imports: ['testing'] },
  playground: { imports: [...CORE, 'public.ts', 'browser.ts'] },
  cli: { imports: [...CORE, 'node', 'public.ts', 'index.ts'] },
};

/** What is wrong with an import, if anything. Both files are given by their paths within src/. */
export function importFault(from, to, isTypeOnly) {
  const [layer, target] = [from, to].map(layerOf);
  const { imports = [], types = [] } = LAYERS[layer] ?? {};
  if (target === layer || imports.includes(target) || (isTypeOnly && types.includes(target))) return undefined;
  return `src/${layer} may import ${types.includes(target) ? 'only types' : 'nothing'} from src/${target}.`;
}

function layerOf(file) {
  return file.split('/')[0];
}

/** `no-restricted-imports` would miss `import()`, and take a subfolder for the layer of the same name. */
const layersRule = {
  create(context) {
    const file = relative(fileURLToPath(new URL('src', import.meta.url)), context.filename).replaceAll(sep, '/');
    if (!Object.hasOwn(LAYERS, layerOf(file))) {
      const message = `src/${layerOf(file)} has no row in LAYERS. The top of src/ holds only layers and entry points.`;
      return { Program: (node) => context.report({ node, message }) };
    }
    const check = ({ type, source, importKind, exportKind }) => {
      if (!source?.value?.startsWith('.')) return;
      const target = posix.join(posix.dirname(file), source.value).replace(/\.js$/, '.ts');
      const message = importFault(file, target, type === 'TSImportType' || (importKind ?? exportKind) === 'type');
      if (message) context.report({ node: source, message });
    };
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': check };
  },
};

/** The DOM's types are needed for WebAssembly and fetch, so the compiler lets these through. Node or a worker lacks each. */
const PAGE_GLOBALS = [
  'window',
  'document',
  'self',
  'location',
  'navigator',
  'name',
  'event',
  'length',
  'origin',
  'status',
  'top',
  'parent',
  'open',
  'close',
  'stop',
  'Worker',
  'File',
  'postMessage',
  'addEventListener',
  'requestAnimationFrame',
];
const NODE_GLOBALS = ['process', 'Buffer', 'global', 'require', '__dirname'];

const NODE_ONLY = {
  regex: `^(node:.*|${builtinModules.join('|')})$`,
  message: 'The core also runs in a browser: Node modules belong in src/node and src/cli.',
};

export default defineConfig(
  globalIgnores(['dist', '.cache', 'src/gen']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: globals.nodeBuiltin },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'error',
      'no-restricted-syntax': [
        'error',
        ...['FunctionDeclaration', 'MethodDefinition[kind=/^(method|get)$/] > FunctionExpression'].map((node) => ({
          selector: `${node}:not([returnType])`,
          message: 'State the return type.',
        })),
      ],
    },
  },
  {
    files: ['test/**/*.ts'],
    ignores: ['test/consumer/**'],
    // Nothing compiles the other tests, so an assertion about types could not fail there.
    rules: {
      '@typescript-eslint/ban-ts-comment': ['error', { 'ts-expect-error': true }],
      'no-restricted-imports': ['error', { name: 'vitest', importNames: ['expectTypeOf', 'assertType'] }],
    },
  },
  {
    files: ['test/browser/{page,vite-app}/*.js'],
    // They run in a browser, and every line of them is run.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/node/**', 'src/cli/**'],
    rules: { 'no-restricted-globals': ['error', ...NODE_GLOBALS, ...PAGE_GLOBALS] },
  },
  {
    files: ['src/{browser,playground}/**/*.ts'],
    rules: { 'no-restricted-globals': ['error', ...NODE_GLOBALS] },
  },
  {
    files: ['src/{ir,values,kernels,runtime,io}/**/*.ts'],
    ignores: ['src/ir/shared-bytes.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...NODE_GLOBALS,
        ...PAGE_GLOBALS,
        { name: 'TextDecoder', message: "A browser's refuses shared memory: use textDecoder." },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/node/**', 'src/cli/**', 'src/index.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [NODE_ONLY] }] },
  },
  {
    files: ['src/{kernels,compiler,runtime,engine}/**/*.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '/column-ids.js$', importNames: ['looseIds', 'newColumn'], message: "Use the context's ids." },
          ],
        },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { millrace: { rules: { layers: layersRule } } },
    rules: { 'millrace/layers': 'error' },
  },
);
