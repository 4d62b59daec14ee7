import { setFlagsFromString } from 'node:v8';

const FLAG = 'experimental-wasm-branch-hinting';

/** Until its version 14, V8 may read a module's branch hints only under the flag. */
const NEEDS_FLAG = Number.parseInt(process.versions.v8) < 14 && !process.execArgv.some((arg) => arg.includes(FLAG));

/** The flag is set for this call alone, so that the rest of the process sees no change. */
export function compileModule(wasm: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  if (!NEEDS_FLAG) return new WebAssembly.Module(wasm);
  setFlagsFromString(`--${FLAG}`);
  try {
    return new WebAssembly.Module(wasm);
  } finally {
    setFlagsFromString(`--no-${FLAG}`);
  }
}
