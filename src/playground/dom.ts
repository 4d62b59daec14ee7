type Child = Node | string | undefined;

/** Strings become text nodes, so a name or a value can never be markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML' | 'style'>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== undefined));
  return node;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function button(label: string, onclick: () => unknown): HTMLButtonElement {
  return element('button', { type: 'button', onclick }, label);
}

export function toolbar(...children: Child[]): HTMLElement {
  return element('p', { className: 'buttons' }, ...children);
}

export function note(text: string): HTMLElement {
  return element('span', { className: 'quiet' }, text);
}

export function download(name: string, parts: readonly (string | Uint8Array)[]): void {
  const href = URL.createObjectURL(new Blob(parts as BlobPart[]));
  element('a', { href, download: name }).click();
  // The download must have begun by then.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}
