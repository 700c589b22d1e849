import { OURS } from "../page.ts";

const sheets = new Map<string, CSSStyleSheet>();

/** Each way gets past a page's CSP in its own browser. */
export function addStyles(root: ShadowRoot, css: string): void {
  if (import.meta.env.FIREFOX) {
    const style = Object.assign(document.createElement("style"), { textContent: css });
    root.insertBefore(style, root.querySelector("div"));
    return;
  }
  const sheet = sheets.get(css) ?? new CSSStyleSheet();
  if (!sheets.has(css)) sheet.replaceSync(css);
  sheets.set(css, sheet);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

export function shadowHost(tag: string): { host: HTMLElement; root: ShadowRoot } {
  const host = document.createElement(tag);
  host.setAttribute(OURS, "");
  const root = host.attachShadow({ mode: "open" });
  // Chat sites pull the focus to their composer on any key, which would make our fields unusable.
  for (const name of ["keydown", "keyup", "keypress"])
    host.addEventListener(name, (event) => event.stopPropagation());
  return { host, root };
}
