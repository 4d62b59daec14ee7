import fc from 'fast-check';
import { Choices, emptyTrace, type Random, type Trace } from './choices.js';

/** An arbitrary whose values come from `make`, and shrink by simplifying the decisions that it took. */
export function fromChoices<T>(make: (choices: Choices) => T): fc.Arbitrary<T> {
  return new ChoicesArbitrary(make);
}

interface Origin {
  readonly trace: Trace;
  /** The edit that led here. Shrinking goes on from it, so edits that have just failed are tried last. */
  readonly edit: number;
}

class ChoicesArbitrary<T> extends fc.Arbitrary<T> {
  constructor(private readonly make: (choices: Choices) => T) {
    super();
  }

  generate(random: fc.Random): fc.Value<T> {
    return this.build((bound) => random.nextInt(0, bound - 1), 0);
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(_value: T, origin: unknown): fc.Stream<fc.Value<T>> {
    return origin === undefined ? fc.Stream.nil() : fc.stream(this.simpler(origin as Origin));
  }

  private *simpler({ trace, edit }: Origin): IterableIterator<fc.Value<T>> {
    const edits = editsOf(trace, (edited) => edited);
    const size = sizeOf(trace);
    for (let tried = 0; tried < edits.length; tried++) {
      const index = (edit + tried) % edits.length;
      const candidate = this.build(edits[index](), index);
      if (sizeOf((candidate.context as Origin).trace) < size) yield candidate;
    }
  }

  private build(source: Random | Trace, edit: number): fc.Value<T> {
    const choices = new Choices(source);
    const value = this.make(choices);
    return new fc.Value(value, { trace: choices.trace('root'), edit } satisfies Origin);
  }
}

/** Simpler versions of a whole trace, each changed at or below `node`, the boldest first. */
function editsOf(node: Trace, rebuild: (replacement: Trace) => Trace): (() => Trace)[] {
  const { label, picks, parts } = node;
  const replacements = [emptyTrace(label), ...nearest(node, label)];
  if (label.endsWith(' list')) {
    for (let run = parts.length >> 1; run >= 1; run >>= 1) {
      for (let at = 0; at < parts.length; at += run) replacements.push({ ...node, parts: parts.toSpliced(at, run) });
    }
  }
  const lowered = picks.flatMap((pick, i) =>
    [...new Set([0, pick >> 1])]
      .filter((lower) => lower < pick)
      .map((lower) => ({ ...node, picks: picks.with(i, lower) })),
  );
  const asEdit = (replacement: Trace) => (): Trace => rebuild(replacement);
  return [
    ...replacements.map(asEdit),
    ...parts.flatMap((part, i) => editsOf(part, (edited) => rebuild({ ...node, parts: parts.with(i, edited) }))),
    ...lowered.map(asEdit),
  ];
}

function nearest({ parts }: Trace, label: string): Trace[] {
  return parts.flatMap((part) => (part.label === label ? [part] : nearest(part, label)));
}

/** A whole number that every accepted edit lowers, so shrinking ends. A part outweighs the picks within it. */
function sizeOf({ picks, parts }: Trace): number {
  const own = picks.reduce((sum, pick) => sum + 32 - Math.clz32(pick), 100);
  return parts.reduce((sum, part) => sum + sizeOf(part), own);
}
