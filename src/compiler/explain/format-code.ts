import type { PipelineDescription } from './explanation.js';
import { formatPipeline } from './format-text.js';

const PIPELINE_PARAMETERS = ['frame', 'state', 'start', 'end', 'fuel'];
const PIPELINE_FUNCTION = /^pipeline(\d+)$/;
const DEFINITION = /^ {2}\(func \$(\S+)(?!\S| \(import)/;

/** A generated module in the WebAssembly text format, with a comment above each pipeline's function. */
export async function formatCode(
  wasm: Uint8Array<ArrayBuffer>,
  pipelines: readonly PipelineDescription[],
): Promise<string> {
  const [{ BinaryReader, DefaultNameResolver, WasmDisassembler }, module] = await Promise.all([
    import('wasmparser'),
    WebAssembly.compile(wasm),
  ]);
  // Every function is imported or exported, in the order of its index.
  const names = [...WebAssembly.Module.imports(module), ...WebAssembly.Module.exports(module)]
    .filter(({ kind }) => kind === 'function')
    .map(({ name }) => name.replace(/[^\w.]/g, '_'));
  class Names extends DefaultNameResolver {
    override getFunctionName(index: number): string {
      return `$${names[index]}`;
    }

    override getVariableName(fn: number, index: number): string {
      return `$${(PIPELINE_FUNCTION.test(names[fn]) && PIPELINE_PARAMETERS[index]) || `v${index}`}`;
    }
  }
  const reader = new BinaryReader();
  reader.setData(wasm.buffer, wasm.byteOffset, wasm.byteOffset + wasm.length);
  const disassembler = new WasmDisassembler();
  disassembler.nameResolver = new Names();
  const withHeading = (line: string): string => {
    const name = DEFINITION.exec(line)?.[1];
    if (name === undefined) return line;
    const id = PIPELINE_FUNCTION.exec(name)?.[1];
    return id ? `\n  ;; pipeline ${formatPipeline(pipelines[Number(id) - 1])}\n${line}` : `\n${line}`;
  };
  return disassembler.disassemble(reader).trimEnd().split('\n').map(withHeading).join('\n');
}
