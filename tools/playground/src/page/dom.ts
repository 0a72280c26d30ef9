// Text enters the page as text nodes alone. The content security policy refuses markup from a string.

export function find<Kind extends Element>(selector: string, kind: new () => Kind): Kind {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) {
    throw new Error(`the page has no ${selector}`);
  }
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) {
    made.className = className;
  }
  made.append(...children);
  return made;
}

/** Leaves the list alone if it has these options already, for it may be open. */
export function offer(select: HTMLSelectElement, options: string[], chosen: string): void {
  if (JSON.stringify([...select.options].map((option) => option.value)) !== JSON.stringify(options)) {
    select.replaceChildren(...options.map((option) => new Option(option, option)));
  }
  select.value = chosen;
}

/** "1 row", "1,200 rows" */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Shows a line of news at the top of the page. */
export function announce(news: string): void {
  const status = find("#status", HTMLElement);
  status.textContent = news;
  status.className = "news";
}

export const FIELD_COLOURS = 8;
