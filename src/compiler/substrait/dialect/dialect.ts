import type { Version } from '../../../gen/substrait/plan_pb.js';
import { type Rule, RULES } from './rules.js';

const PRODUCERS = ['duckdb', 'datafusion', 'ibis'] as const;

/** Who wrote a plan, and the rules that reading it has needed. */
export class Dialect {
  /** Set only for the producers whose plans mean something else than the same plan from another. */
  readonly producer: (typeof PRODUCERS)[number] | undefined;
  private readonly needed = new Set<Rule>();

  constructor(
    private readonly version: Version | undefined,
    /** Whether a project outputs only its expressions. */
    readonly projectReplacesInput = false,
  ) {
    this.producer = PRODUCERS.find((name) => version?.producer.toLowerCase().includes(name));
  }

  /** Whether the plan states a release before 0.`minor`. False when it states none. */
  predates(minor: number): boolean {
    return this.version?.majorNumber === 0 && this.version.minorNumber > 0 && this.version.minorNumber < minor;
  }

  note(rule: Rule): void {
    this.needed.add(rule);
  }

  get adaptations(): readonly string[] {
    return [...this.needed].map((rule) => RULES[rule]);
  }
}
