import { parseHTML } from "linkedom/worker";

/** A sample's markup, parsed. Nothing in it runs or loads. */
export interface Markup {
  /** In the order of the page, with those in shadow roots. */
  elements: Element[];
  /** As on the live page, a selector matches within one root. One that does not parse finds nothing. */
  queryAll(selector: string): Element[];
}

/** linkedom knows no namespaces. On chat pages, the one that selectors need is that of an icon's link. */
function withoutNamespaces(selector: string): string {
  return selector.replace(/\[\*\|([^\]]+)\]/g, ":is([$1], [xlink\\:$1])");
}

export function openMarkup(html: string): Markup {
  const { document } = parseHTML(
    /^\s*<(?:!doctype|html)/i.test(html) ? html : `<html><body>${html}</body></html>`,
  );
  const roots: ParentNode[] = [document];
  const elements: Element[] = [];

  function enter(parent: ParentNode): void {
    for (const element of [...parent.children]) {
      const host = element.hasAttribute("shadowrootmode") ? element.parentElement : null;
      if (!host || host.shadowRoot) {
        elements.push(element);
        enter(element);
        continue;
      }
      const root = host.attachShadow({ mode: "open" });
      root.append(...element.childNodes);
      element.remove();
      roots.push(root);
      enter(root);
    }
  }
  enter(document);

  return {
    elements,
    queryAll(selector): Element[] {
      try {
        return roots.flatMap((root) => [...root.querySelectorAll(withoutNamespaces(selector))]);
      } catch {
        return [];
      }
    },
  };
}
