import type { ScalarOverload } from '../../define.js';
import type { Subject } from '../../scalar-registry.js';
import { BINARY_JOINS, BINARY_LENGTHS } from './binary.js';
import { CHARACTER_FUNCTIONS } from './characters.js';
import { ENCODING_FUNCTIONS } from './encodings.js';
import { HASH_FUNCTIONS } from './hashes.js';
import { PATTERN_FUNCTIONS, PATTERN_WRITERS } from './patterns.js';
import { PIECE_FUNCTIONS } from './pieces.js';
import { SIMILARITY_FUNCTIONS } from './similarity.js';

export const TEXT_FAMILIES: readonly (readonly [Subject, readonly ScalarOverload[]])[] = [
  ['text', BINARY_LENGTHS],
  ['textBuilding', BINARY_JOINS],
  ['regexLibrary', PATTERN_FUNCTIONS],
  ['textLibrary', [...PIECE_FUNCTIONS, ...CHARACTER_FUNCTIONS, ...SIMILARITY_FUNCTIONS, ...PATTERN_WRITERS]],
  ['encoding', [...ENCODING_FUNCTIONS, ...HASH_FUNCTIONS]],
];
