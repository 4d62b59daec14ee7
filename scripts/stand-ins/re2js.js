import { createRequire } from 'node:module';

let real;
const load = () => (real ??= createRequire(import.meta.url)('../chunks/re2js.cjs'));

export const RE2JS = new Proxy({}, { get: (_, member) => load().RE2JS[member] });

export const RE2JSException = { [Symbol.hasInstance]: (error) => error instanceof load().RE2JSException };
