import { type Code, flatten, name, sized, unsigned, vector } from './encoding.js';
import { type FunctionBody, FunctionBuilder, type Routine, TYPE_CODES } from './function-builder.js';
import { operand, type TypeName } from './operands.js';

export const MAX_PAGES = 65_536;
export const PAGE_BYTES = 65_536;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 };
const FUNCTION_NAMES = 1;
/** A branch hint's length, and its one byte. */
const UNLIKELY = [1, 0];

/** Builds a module over the imported memory `env.memory`. Every function that it defines is exported by name. */
export class ModuleBuilder {
  private readonly indices = new Map<Routine, number>();
  private readonly bodies: FunctionBody[] = [];

  constructor(
    private readonly imports: readonly Routine[],
    private readonly sharedMemory: boolean,
  ) {
    imports.forEach((imported, index) => this.indices.set(imported, index));
  }

  /** Builds the routine's body on first use, and gives its index. */
  include(wanted: Routine): number {
    let index = this.indices.get(wanted);
    if (index === undefined) {
      index = this.indices.size;
      this.indices.set(wanted, index);
      const fn = new FunctionBuilder(wanted.params.length, (callee) => this.include(callee));
      wanted.body!(
        fn,
        wanted.params.map((type, i) => operand(type, [0x20, unsigned(i)], true)),
      );
      if (wanted.results.length > 0) fn.unreachable();
      this.bodies[index - this.imports.length] = fn.encode();
    }
    return index;
  }

  encode(): Uint8Array<ArrayBuffer> {
    const all = [...this.indices.keys()];
    const defined = [...this.indices].slice(this.imports.length);
    const typeList = (types: readonly TypeName[]): Code => vector(types.map((type) => TYPE_CODES[type]));
    const section = (id: number, entries: readonly Code[]): Code => [id, sized(vector(entries))];
    const memory = [name('env'), name('memory'), 0x02, this.sharedMemory ? 3 : 1, 1, unsigned(MAX_PAGES)];
    const hints = this.bodies.map(({ rareBranches }, i) => [
      unsigned(this.imports.length + i),
      vector(rareBranches.map((offset) => [unsigned(offset), UNLIKELY])),
    ]);
    // prettier-ignore
    return flatten([
      HEADER,
      section(SECTION.type, all.map(({ params, results }) => [0x60, typeList(params), typeList(results)])),
      section(SECTION.import, [memory, ...this.imports.map((f, i) => [name('env'), name(f.name), 0, unsigned(i)])]),
      section(SECTION.function, defined.map(([, index]) => unsigned(index))),
      section(SECTION.export, defined.map(([f, index]) => [name(f.name), 0, unsigned(index)])),
      SECTION.custom, sized([name('metadata.code.branch_hint'), vector(hints)]),
      section(SECTION.code, this.bodies.map(({ bytes }) => [unsigned(bytes.length), bytes])),
      // Profilers show these names.
      SECTION.custom, sized([name('name'), section(FUNCTION_NAMES, defined.map(([f, index]) => [unsigned(index), name(f.name)]))]),
    ]);
  }
}
