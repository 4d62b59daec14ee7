// A browser's bundle has src/browser/preloaded-aggregates.ts in place of this file, by the `browser` field of package.json.
export { RARE_AGGREGATES as PRELOADED } from './rare.js';
