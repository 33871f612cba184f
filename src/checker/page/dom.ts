export function byId<T extends HTMLElement>(id: string, Type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof Type) return found;
  throw new Error(`The page has no ${Type.name} "${id}"`);
}

/** A string among the children becomes a text node, so nothing from a file is ever read as HTML. */
export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Readonly<Record<string, string>>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

export function button(
  attributes: Readonly<Record<string, string>>,
  onClick: () => void,
  ...children: (Node | string)[]
): HTMLButtonElement {
  const made = element('button', attributes, ...children);
  made.addEventListener('click', onClick);
  return made;
}

export function onClick(id: string, listener: () => void): void {
  byId(id, HTMLButtonElement).addEventListener('click', listener);
}

/** Replaces a list's items, and keeps the keyboard's focus at its place among their buttons. */
export function refill(list: HTMLElement, items: readonly HTMLElement[]): void {
  const buttons = (): HTMLElement[] => [...list.querySelectorAll('button')];
  const focused = buttons().findIndex((each) => each === document.activeElement);
  const fragment = new DocumentFragment();
  for (const item of items) fragment.append(item);
  list.replaceChildren(fragment);
  if (focused >= 0) (buttons()[focused] ?? buttons().at(-1))?.focus();
}

/** The arrow keys move among the items of a list, which Tab then passes in one step. */
export function moveWithArrows(list: HTMLElement): void {
  list.addEventListener('keydown', (event) => {
    const all = [...list.querySelectorAll<HTMLElement>('li > button:first-child')];
    const at = all.findIndex((each) => each.parentElement?.contains(document.activeElement));
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: all.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    all[to]?.focus();
  });
  list.addEventListener('focusin', () => {
    const item = document.activeElement?.parentElement;
    for (const each of list.querySelectorAll('button'))
      each.tabIndex = each.parentElement === item ? 0 : -1;
  });
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
