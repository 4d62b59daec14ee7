/** The decisions behind a generated value, as a tree. A decision that is missing counts as 0, the simplest. */
export interface Trace {
  readonly label: string;
  readonly picks: readonly number[];
  readonly parts: readonly Trace[];
}

/** A whole number below the bound. */
export type Random = (bound: number) => number;

/**
 * The source of a generator's decisions. It draws them at random or replays a trace, and records them either way.
 * Any trace gives a valid value, so shrinking can edit traces blindly. Generators list the simplest option first.
 */
export class Choices {
  private readonly picks: number[] = [];
  private readonly parts: Trace[] = [];

  constructor(private readonly source: Random | Trace) {}

  below(bound: number): number {
    const { source, picks } = this;
    const pick = typeof source === 'function' ? source(bound) : (source.picks[picks.length] ?? 0) % bound;
    picks.push(pick);
    return pick;
  }

  between(min: number, max: number): number {
    return min + this.below(max - min + 1);
  }

  /** Shrinks to false. */
  chance(percent: number): boolean {
    return this.below(100) >= 100 - percent;
  }

  oneOf<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Runs one of the options, by its whole-number weight. */
  weighted<T>(...options: readonly (readonly [weight: number, make: () => T])[]): T {
    let pick = this.below(options.reduce((sum, [weight]) => sum + weight, 0));
    return options.find(([weight]) => (pick -= weight) < 0)![1]();
  }

  /** Makes a piece that shrinks alone, and that a piece inside it with the same label may replace. */
  part<T>(label: string, make: (choices: Choices) => T): T {
    return this.partWhere(label, make, () => true, 1);
  }

  /** A part that `accept` takes or, failing that, the simplest one. Rejected tries leave nothing in the trace. */
  partWhere<T>(label: string, make: (choices: Choices) => T, accept: (value: T) => boolean, tries: number): T {
    const { source } = this;
    const replayed = (trace: Trace): Trace =>
      labelled(trace.parts, label)[labelled(this.parts, label).length] ?? emptyTrace(label);
    const sources = typeof source === 'function' ? Array<Random>(tries).fill(source) : [replayed(source)];
    for (let tried = 0; ; tried++) {
      const inner = new Choices(sources[tried] ?? emptyTrace(label));
      const value = make(inner);
      if (tried < sources.length && !accept(value)) continue;
      this.parts.push(inner.trace(label));
      return value;
    }
  }

  /** Makes items that shrinking can drop one by one. */
  list<T>(label: string, min: number, max: number, make: (choices: Choices, index: number) => T): T[] {
    return this.part(`${label} list`, (items) => {
      const { source } = items;
      const wanted = typeof source === 'function' ? min + source(max - min + 1) : source.parts.length;
      const length = Math.min(Math.max(wanted, min), max);
      return Array.from({ length }, (_, index) => items.part(label, (item) => make(item, index)));
    });
  }

  trace(label: string): Trace {
    return { label, picks: this.picks, parts: this.parts };
  }
}

export function emptyTrace(label: string): Trace {
  return { label, picks: [], parts: [] };
}

function labelled(parts: readonly Trace[], label: string): readonly Trace[] {
  return parts.filter((part) => part.label === label);
}
