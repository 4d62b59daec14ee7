import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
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
};
const FOLDERS = [...Object.keys(LAYERS), 'gen', 'node', 'cli'];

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
  const wiring = { regex: '^(\\.\\./)+(engine|index)\\.js$', message: 'Only the command line imports the wiring.' };
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: [NODE_ONLY, wiring, ...patterns] }] },
  };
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
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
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
    files: ['src/**/*.ts'],
    ignores: ['src/node/**', 'src/cli/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [NODE_ONLY] }] },
  },
  Object.entries(LAYERS).map(([layer, allowed]) => importRule(layer, allowed)),
);
