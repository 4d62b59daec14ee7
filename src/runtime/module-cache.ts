import { cancelled, MillraceError } from '../ir/errors.js';
import { onAbort } from '../ir/on-abort.js';
import { textDecoder } from '../ir/shared-bytes.js';

const MOST_MODULES = 256;
/** Compiling a larger module on this thread would hold it for more than a few milliseconds. */
const LARGEST_COMPILED_AT_ONCE = 2 ** 19;
/** How engines say that a function or a module is beyond their limits. */
const TOO_LARGE = /too (large|big|many)|exceeds|maximum (function|module) size/i;

const decoder = textDecoder('latin1');

/** Recently used modules. A module that is used again has already been through the optimizing tier. */
export class ModuleCache {
  /** By their bytes. */
  private readonly small = new Map<string, WebAssembly.Module>();
  /** A large one is kept only as long as its program is. */
  private readonly large = new WeakMap<Uint8Array, WebAssembly.Module>();

  async compile(wasm: Uint8Array<ArrayBuffer>, signal: AbortSignal): Promise<WebAssembly.Module> {
    try {
      if (wasm.length <= LARGEST_COMPILED_AT_ONCE) return this.compileSmall(wasm);
      if (!this.large.has(wasm)) this.large.set(wasm, await compileLarge(wasm, signal));
      return this.large.get(wasm)!;
    } catch (error) {
      throw refusalAsLimit(error);
    }
  }

  private compileSmall(wasm: Uint8Array<ArrayBuffer>): WebAssembly.Module {
    const key = decoder.decode(wasm);
    const module = this.small.get(key) ?? new WebAssembly.Module(wasm);
    this.small.delete(key);
    this.small.set(key, module);
    if (this.small.size > MOST_MODULES) this.small.delete(this.small.keys().next().value!);
    return module;
  }
}

/** The engine cannot be stopped, but it need not be waited for. */
function compileLarge(wasm: Uint8Array<ArrayBuffer>, signal: AbortSignal): Promise<WebAssembly.Module> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) return reject(cancelled(signal));
    const unwatch = onAbort(signal, () => reject(cancelled(signal)));
    void WebAssembly.compile(wasm).then(resolve, reject).finally(unwatch);
  });
}

function refusalAsLimit(cause: unknown): unknown {
  if (!(cause instanceof Error) || cause instanceof MillraceError || !TOO_LARGE.test(cause.message)) return cause;
  const reason = 'the code for the plan is too large for WebAssembly: one step has too many keys, calls or operands';
  return new MillraceError('limit', reason, { found: cause.message, cause });
}
