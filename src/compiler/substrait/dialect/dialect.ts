import type { Version } from '../../../gen/substrait/plan_pb.js';
import type { Note } from '../../../ir/note.js';
import { count, invalid } from '../plan-errors.js';
import type { Loss, Profile, Traits } from './profile.js';
import { type Rule, RULES } from './rules.js';

/** Who wrote a plan, and the rules that reading it has needed. */
export class Dialect {
  readonly traits: Traits;
  /** The innermost relation or expression that is being bound. */
  place = '';
  /** Each rule with the first place that needed it. */
  private readonly needed = new Map<Rule, string>();
  /** By place and name, since an expression may be bound twice. */
  private readonly lost = new Map<string, Note>();

  constructor(
    private readonly version: Version | undefined,
    readonly profile: Profile | undefined,
    /** Whether a project outputs only its expressions. */
    readonly projectReplacesInput = false,
  ) {
    this.traits = profile?.traits ?? {};
  }

  /** Whether the plan states a release before 0.`minor`. False when it states none. */
  predates(minor: number): boolean {
    return this.version?.majorNumber === 0 && this.version.minorNumber > 0 && this.version.minorNumber < minor;
  }

  note(rule: Rule, place = this.place): void {
    if (!this.needed.has(rule)) this.needed.set(rule, place);
  }

  noteLosses(place: string, hasShape: (loss: Loss) => boolean | undefined): void {
    for (const loss of this.profile?.losses ?? []) {
      const { name: value, message, before } = loss;
      if (before !== undefined && !this.predates(before)) continue;
      if (hasShape(loss)) this.lost.set(`${place} ${value}`, { topic: 'ambiguous_plan', message, place, value });
    }
  }

  hasNoted(rule: Rule): boolean {
    return this.needed.has(rule);
  }

  /** Call once the plan is bound: until then, this reading may still give way to one that needs no rule. */
  refuseAdaptations(): void {
    if (this.needed.size === 0) return;
    const [[rule, place]] = this.needed;
    const [departure] = RULES[rule].split(': ');
    const others = this.needed.size > 1 ? `, and ${count(this.needed.size - 1, 'other kind')} of departure` : '';
    throw invalid(`strict mode refuses a departure from the specification. ${departure}${others}`, place);
  }

  get ambiguities(): readonly Note[] {
    return [...this.lost.values()];
  }

  get adaptations(): readonly string[] {
    return [...this.needed.keys()].map((rule) => RULES[rule]);
  }
}
