// Text reaches the page through here, as text nodes. Only the project's own Markdown is ever HTML.

export function byId<T extends HTMLElement>(id: string, type: new () => T): T;
export function byId(id: string): HTMLElement;
export function byId(id: string, type: new () => HTMLElement = HTMLElement): HTMLElement {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page lacks #${id}`);
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

type Action = () => void | Promise<void>;

export function button(label: string, action: Action, className = ""): HTMLButtonElement {
  const made = element("button", className, label);
  made.addEventListener("click", () => void action());
  return made;
}

export function onClick(id: string, action: Action): void {
  byId(id).addEventListener("click", () => void action());
}

/** Shows a line above the panes, until it is dismissed or replaced. */
export function notify(text: string, ...actions: HTMLElement[]): void {
  byId("notice").replaceChildren(element("p", "", text), ...actions, button("Dismiss", dismiss));
}

export function dismiss(): void {
  byId("notice").replaceChildren();
}

export function showDialog(title: string, ...content: (Node | string)[]): void {
  byId("dialog-title").textContent = title;
  byId("dialog-content").replaceChildren(...content);
  byId("dialog", HTMLDialogElement).showModal();
}

export function closeDialog(): void {
  byId("dialog", HTMLDialogElement).close();
}

/** The key of a shortcut, as a small Latin letter whatever the layout and Caps Lock, or by its name. */
export function shortcutKey({ key, code }: KeyboardEvent): string {
  const letter = /^[a-z]$/i.exec(key) ?? (/^\P{ASCII}$/u.test(key) ? /(?<=^Key).$/.exec(code) : null);
  return letter?.[0].toLowerCase() ?? key;
}
