import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** For each folder of src/, the others that it may import, and those from which it may import types alone. */
const LAYERS = {
  ir: { values: [] },
  wasm: { values: [] },
  kernels: { values: ['ir', 'wasm'] },
  compiler: { values: ['gen', 'ir', 'wasm', 'kernels'] },
  runtime: { values: ['ir', 'wasm', 'kernels'], types: ['compiler'] },
  io: { values: ['ir', 'wasm'], types: ['runtime'] },
  interpreter: { values: ['ir', 'kernels'] },
  browser: { values: ['ir', 'kernels', 'runtime', 'io'] },
};
/** The folders that only their own entry points may import. */
const EDGES = ['node', 'cli', 'browser', 'playground', 'testing'];
const FOLDERS = [...new Set([...Object.keys(LAYERS), 'gen', ...EDGES])];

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

function importRule(layer, { values, types = [] }) {
  const closed = FOLDERS.filter((folder) => folder !== layer && !values.includes(folder));
  const patterns = closed.map((folder) => ({
    regex: `^(\\.\\./)+${folder}/`,
    allowTypeImports: types.includes(folder),
    message: `src/${layer} may import ${types.includes(folder) ? 'only types' : 'nothing'} from src/${folder}.`,
  }));
  const wiring = {
    regex: '^(\\.\\./)+(engine|index|browser|testing)\\.js$',
    message: 'The layers do not import the wiring.',
  };
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: [NODE_ONLY, wiring, ...patterns] }] },
  };
}

function wiringRule(files, open) {
  const closed = EDGES.filter((edge) => !open.includes(edge));
  const patterns = closed.map((edge) => ({
    regex: `^(\\./|(\\.\\./)+)${edge}/`,
    message: `src/${edge} is not for this file.`,
  }));
  const entry = { regex: '^(\\./|(\\.\\./)+)index\\.js$', message: "src/index.ts is Node's entry point." };
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [NODE_ONLY, entry, ...patterns] }] } };
}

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
    files: ['src/{ir,kernels,runtime,io}/**/*.ts'],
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
  { ...wiringRule(['src/**/*.ts'], []), ignores: ['src/node/**', 'src/cli/**', 'src/index.ts'] },
  wiringRule(['src/browser.ts'], ['browser']),
  wiringRule(['src/testing.ts', 'src/testing/**/*.ts'], ['testing']),
  wiringRule(['src/playground/**/*.ts'], ['playground']),
  Object.entries(LAYERS).map(([layer, allowed]) => importRule(layer, allowed)),
);
