// Imported on demand in place of the package itself, whose re-exports would close a cycle among a bundler's chunks.
// Vite then gives up merging them, and a page fetches 60 more files.
export { snappyCompressor } from 'hysnappy';
