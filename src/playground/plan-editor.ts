import { toJsonString } from '@bufbuild/protobuf';
import { decodePlan } from '../compiler/substrait/decode.js';
import { jsonTextOf } from '../compiler/substrait/wire/json-text.js';
import { PlanSchema } from '../gen/substrait/plan_pb.js';
import { byId } from './dom.js';
import type { Span } from './find-place.js';

/** Shows any plan as JSON text, which may be edited. */
export class PlanEditor {
  private readonly area = byId<HTMLTextAreaElement>('plan');
  private readonly label = byId('plan-name');
  /** The file's own bytes, which are what runs until the text is edited. */
  private bytes: Uint8Array | undefined;

  constructor() {
    this.area.addEventListener('input', () => (this.bytes = undefined));
  }

  get text(): string {
    return this.area.value;
  }

  get plan(): Uint8Array | string | undefined {
    return this.bytes ?? (this.text.trim() === '' ? undefined : this.text);
  }

  async open(file: File): Promise<void> {
    this.bytes = new Uint8Array(await file.arrayBuffer());
    this.area.value = textOf(this.bytes);
    this.area.scrollTo(0, 0);
    this.label.textContent = file.name;
  }

  select({ start, end }: Span): void {
    const { area } = this;
    // A browser scrolls to the caret on focus, but not to a selection.
    area.setSelectionRange(start, start);
    area.blur();
    area.focus();
    area.setSelectionRange(start, end);
  }
}

/** Empty for bytes that are no plan. Running them says why. */
function textOf(bytes: Uint8Array): string {
  try {
    return jsonTextOf(bytes) ?? toJsonString(PlanSchema, decodePlan(bytes), { prettySpaces: 2 });
  } catch {
    return '';
  }
}
