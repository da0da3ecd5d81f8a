// The page's own elements. Whatever comes from an address or a file is set as text, never as markup.

export function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as Kind;
}

export function textElement(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function showNotice(text: string): void {
  element('notice-text').textContent = text;
  element('notice').hidden = text === '';
}

export const showError = (error: unknown): void => showNotice(error instanceof Error ? error.message : String(error));
