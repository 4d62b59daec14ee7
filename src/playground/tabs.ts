import { messageOf } from '../ir/errors.js';
import { button, byId, note } from './dom.js';

export type View = () => Promise<Node[]> | Node[];

const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** A view is made when its tab is first shown, and kept until the views are replaced. */
export class Tabs<Name extends string> {
  private readonly buttons: readonly HTMLButtonElement[];
  private views: Partial<Record<Name, View>> = {};
  private readonly made = new Map<Name, Promise<Node[]>>();
  private placeholder = '';
  private current: Name;

  constructor(private readonly names: readonly Name[]) {
    this.current = names[0];
    this.buttons = names.map((name) =>
      Object.assign(
        button(name, () => this.show(name)),
        { role: 'tab' },
      ),
    );
    const list = byId('tabs');
    list.append(...this.buttons);
    list.addEventListener('keydown', ({ key }) => {
      if (!STEPS[key]) return;
      const next = (names.indexOf(this.current) + STEPS[key] + names.length) % names.length;
      this.buttons[next].focus();
      void this.show(names[next]);
    });
  }

  /** A tab without a view shows the placeholder. */
  replace(views: Partial<Record<Name, View>>, placeholder: string): void {
    [this.views, this.placeholder] = [views, placeholder];
    this.made.clear();
    void this.show(this.current);
  }

  refresh(name: Name): void {
    this.made.delete(name);
    void this.show(this.current);
  }

  private async show(name: Name): Promise<void> {
    this.current = name;
    for (const [i, tab] of this.buttons.entries()) {
      tab.ariaSelected = String(this.names[i] === name);
      tab.tabIndex = this.names[i] === name ? 0 : -1;
    }
    if (!this.made.has(name)) this.made.set(name, this.make(name));
    const making = this.made.get(name)!;
    const panel = byId('view');
    panel.ariaLabel = name;
    panel.replaceChildren(note('Working…'));
    const nodes = await making;
    if (this.made.get(this.current) === making) panel.replaceChildren(...nodes);
  }

  private async make(name: Name): Promise<Node[]> {
    try {
      return (await this.views[name]?.()) ?? [note(this.placeholder)];
    } catch (error) {
      return [note(messageOf(error))];
    }
  }
}
