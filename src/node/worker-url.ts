// By way of the parent folder, so that it also holds when this module is part of a bundle in dist/chunks.
export const workerUrl = new URL('../node/worker.js', import.meta.url);
