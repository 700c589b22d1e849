import { parseHTML } from "linkedom";

/** linkedom knows no namespaces. On chat pages, the one that selectors need is that of an icon's link. */
function withoutNamespaces(selector: string): string {
  return selector.replace(/\[\*\|([^\]]+)\]/g, ":is([$1], [xlink\\:$1])");
}

export function openHtml(html: string): (selector: string) => Iterable<Element> {
  const { document } = parseHTML(html);
  return (selector) => document.querySelectorAll(withoutNamespaces(selector));
}
