import { type Code, flatten, name, unsigned, vector } from './encoding.js';
import { type FunctionBody, FunctionBuilder, type Routine, TYPE_CODES } from './function-builder.js';
import { operand, type TypeName } from './operands.js';

export const MAX_PAGES = 65_536;
export const PAGE_BYTES = 65_536;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 };
const FUNCTION_NAMES = 1;
/** A branch hint's length, and its one byte. */
const UNLIKELY = [1, 0];
const ENTRIES_IN_A_STEP = 32;
const BYTES_IN_A_STEP = 2 ** 18;
/** How many postponed bodies may wait for one another on the stack. */
const MOST_NESTED = 16;

/** A routine that many modules include is written once, and serves wherever its callees have the same indices. */
const written = new WeakMap<Routine, { body: FunctionBody; calls: readonly (readonly [Routine, number])[] }>();

/** Work that yields wherever it may be paused. */
type Pausable<T> = Generator<void, T, unknown>;

/** Builds a module over the imported memory `env.memory`. Every function that it defines is exported by name. */
export class ModuleBuilder {
  private readonly indices = new Map<Routine, number>();
  private readonly bodies: FunctionBody[] = [];
  private readonly postponed = new Set<Routine>();
  /** The functions whose gaps a postponed body may still fill, by index. */
  private readonly unfinished = new Map<number, FunctionBuilder>();
  private nested = 0;

  constructor(
    private readonly imports: readonly Routine[],
    private readonly sharedMemory: boolean,
  ) {
    imports.forEach((imported, index) => this.indices.set(imported, index));
  }

  /** Builds the routine's body on first use, and gives its index. */
  include(wanted: Routine): number {
    if (!this.indices.has(wanted)) {
      this.indices.set(wanted, this.indices.size);
      this.build(wanted);
    }
    return this.indices.get(wanted)!;
  }

  /** Includes the routine, and leaves its body to `buildPostponed`. It may need the bodies postponed before it. */
  postpone(wanted: Routine): void {
    this.indices.set(wanted, this.indices.size);
    this.postponed.add(wanted);
  }

  /** Builds a postponed body ahead of its turn. */
  buildNow(wanted: Routine): void {
    if (!this.postponed.has(wanted)) return;
    this.nested++;
    // Taken in their order, none has to wait for another.
    for (const each of this.nested > MOST_NESTED ? this.postponed : [wanted]) {
      this.postponed.delete(each);
      this.build(each);
      if (each === wanted) break;
    }
    this.nested--;
  }

  *buildPostponed(): Pausable<void> {
    for (const each of this.postponed) {
      this.buildNow(each);
      yield;
    }
    for (const [index, fn] of this.unfinished) {
      this.bodies[index] = fn.encode();
      yield;
    }
    this.unfinished.clear();
  }

  encode(): Uint8Array<ArrayBuffer> {
    const steps = this.encodeInSteps();
    let step = steps.next();
    while (!step.done) step = steps.next();
    return step.value;
  }

  *encodeInSteps(): Pausable<Uint8Array<ArrayBuffer>> {
    yield* this.buildPostponed();
    const { imports, bodies } = this;
    const all = [...this.indices.keys()];
    const defined = all.slice(imports.length);
    const index = (i: number): Code => unsigned(imports.length + i);
    const typeList = (types: readonly TypeName[]): Code => vector(types.map((type) => TYPE_CODES[type]));
    const memory = [name('env'), name('memory'), 0x02, this.sharedMemory ? 3 : 1, 1, unsigned(MAX_PAGES)];
    const imported = [memory, ...imports.map((f, i) => [name('env'), name(f.name), 0, unsigned(i)])];
    const hints = ({ rareBranches }: FunctionBody, i: number): Code => [
      index(i),
      vector(rareBranches.map((offset) => [unsigned(offset), UNLIKELY])),
    ];
    // prettier-ignore
    return yield* joined([
      flatten(HEADER),
      ...section(SECTION.type, yield* entries(all, ({ params, results }) => [0x60, typeList(params), typeList(results)])),
      ...section(SECTION.import, [flatten(vector(imported))]),
      ...section(SECTION.function, yield* entries(defined, (_, i) => index(i))),
      ...section(SECTION.export, yield* entries(defined, (f, i) => [name(f.name), 0, index(i)])),
      ...customSection('metadata.code.branch_hint', yield* entries(bodies, hints)),
      ...section(SECTION.code, yield* entries(bodies, ({ bytes }) => [unsigned(bytes.length), bytes])),
      // Profilers show these names.
      ...customSection('name', section(FUNCTION_NAMES, yield* entries(defined, (f, i) => [index(i), name(f.name)]))),
    ]);
  }

  private build(wanted: Routine): void {
    const index = this.indices.get(wanted)! - this.imports.length;
    const earlier = written.get(wanted);
    if (earlier?.calls.every(([callee, at]) => this.include(callee) === at)) {
      this.bodies[index] = earlier.body;
      return;
    }
    const calls = new Map<Routine, number>();
    const fn = new FunctionBuilder(wanted.params.length, (callee) =>
      calls.set(callee, this.include(callee)).get(callee)!,
    );
    wanted.body!(
      fn,
      wanted.params.map((type, i) => operand(type, [0x20, unsigned(i)], true)),
    );
    if (wanted.results.length > 0) fn.unreachable();
    if (fn.hasGaps) this.unfinished.set(index, fn);
    else written.set(wanted, { body: (this.bodies[index] = fn.encode()), calls: [...calls] });
  }
}

/** A vector with one entry for each item, in pieces. */
function* entries<T>(items: readonly T[], entry: (item: T, index: number) => Code): Pausable<Uint8Array[]> {
  const pieces: Uint8Array[] = [flatten(unsigned(items.length))];
  for (let first = 0; first < items.length; first += ENTRIES_IN_A_STEP) {
    if (first > 0) yield;
    pieces.push(flatten(items.slice(first, first + ENTRIES_IN_A_STEP).map((item, i) => entry(item, first + i))));
  }
  return pieces;
}

function section(id: number, content: readonly Uint8Array[]): Uint8Array[] {
  return [flatten([id, unsigned(lengthOf(content))]), ...content];
}

function customSection(title: string, content: readonly Uint8Array[]): Uint8Array[] {
  return section(SECTION.custom, [flatten(name(title)), ...content]);
}

function* joined(pieces: readonly Uint8Array[]): Pausable<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(lengthOf(pieces));
  let [end, pausedAt] = [0, 0];
  for (const piece of pieces) {
    bytes.set(piece, end);
    end += piece.length;
    if (end - pausedAt < BYTES_IN_A_STEP) continue;
    pausedAt = end;
    yield;
  }
  return bytes;
}

function lengthOf(pieces: readonly Uint8Array[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}
