import type { CheckResult } from '../public.js';
import { byId, element, note } from './dom.js';

/** A text field for each dynamic parameter of the plan. What was typed outlasts a change of plan. */
export class ParameterForm {
  private readonly fields = new Map<number, HTMLInputElement>();

  /** Gives the values that are filled in. */
  update(parameters: CheckResult['parameters']): Map<number, string> {
    const rows = parameters.map(({ reference, type }) =>
      element('label', {}, note(`Parameter ${reference}, ${type}`), this.field(reference)),
    );
    byId('parameters').replaceChildren(...rows);
    const values = parameters.map(({ reference }) => [reference, this.field(reference).value] as const);
    return new Map(values.filter(([, value]) => value !== ''));
  }

  private field(reference: number): HTMLInputElement {
    if (!this.fields.has(reference)) this.fields.set(reference, element('input', { type: 'text' }));
    return this.fields.get(reference)!;
  }
}
