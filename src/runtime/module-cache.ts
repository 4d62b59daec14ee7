import { textDecoder } from '../ir/shared-bytes.js';

const MOST_MODULES = 256;

const decoder = textDecoder('latin1');

export type CompileModule = (wasm: Uint8Array<ArrayBuffer>) => WebAssembly.Module;

/** Recently used modules by their bytes. A module that is used again has already been through the optimizing tier. */
export class ModuleCache {
  private readonly modules = new Map<string, WebAssembly.Module>();

  constructor(private readonly compileModule: CompileModule = (wasm) => new WebAssembly.Module(wasm)) {}

  compile(wasm: Uint8Array<ArrayBuffer>): WebAssembly.Module {
    const key = decoder.decode(wasm);
    const module = this.modules.get(key) ?? this.compileModule(wasm);
    this.modules.delete(key);
    this.modules.set(key, module);
    if (this.modules.size > MOST_MODULES) this.modules.delete(this.modules.keys().next().value!);
    return module;
  }
}
