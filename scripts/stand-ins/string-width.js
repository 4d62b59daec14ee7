import { createRequire } from 'node:module';

let real;
const load = () => (real ??= createRequire(import.meta.url)('../chunks/string-width.cjs'));

export default function stringWidth(text) {
  return /^[ -~]*$/.test(text) ? text.length : load().default(text);
}
