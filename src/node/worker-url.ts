export const workerUrl = new URL('./worker.js', import.meta.url);
