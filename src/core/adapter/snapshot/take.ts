import type { Snapshot } from "../wire.ts";
import { ELEMENT_NODE, TEXT_NODE } from "./text.ts";

const MAX_ATTRIBUTE_LENGTH = 500;
const DOCUMENT_FRAGMENT_NODE = 11;
const DOCUMENT_POSITION_FOLLOWING = 4;

export interface SnapshotRequest {
  /** Copied with all that is in them. */
  whole: Element[];
  /** Copied without their content. */
  bare: Element[];
  /** Every selector that the script is known to ask for. */
  selectors: Iterable<string>;
  skip(element: Element): boolean;
}

export interface TakenSnapshot {
  snapshot: Snapshot;
  /** The live element behind each id. */
  elements: Map<number, Element>;
}

/** Steps out of a shadow root to its host. */
export function parentOf(node: Node): Element | null {
  const parent = node.parentNode;
  if (parent?.nodeType === DOCUMENT_FRAGMENT_NODE) return (parent as ShadowRoot).host ?? null;
  return node.parentElement;
}

function attributesOf(element: Element): Record<string, string> {
  const names = element.getAttributeNames();
  return Object.fromEntries(
    names.map((name) => [name, (element.getAttribute(name) ?? "").slice(0, MAX_ATTRIBUTE_LENGTH)]),
  );
}

/** The children to copy of each ancestor, found from below so that a long list is never walked. */
function pathsTo(elements: Element[]): Map<Element | null, Set<Element>> {
  const children = new Map<Element | null, Set<Element>>();
  for (const start of elements) {
    for (let element: Element | null = start; element; element = parentOf(element)) {
      const siblings = children.get(parentOf(element)) ?? new Set();
      if (siblings.has(element)) break;
      children.set(parentOf(element), siblings.add(element));
    }
  }
  return children;
}

function inDocumentOrder(elements: Iterable<Element> = []): Element[] {
  return [...elements].sort((a, b) => (a.compareDocumentPosition(b) & DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
}

function matchSelectors(
  elements: Map<number, Element>,
  selectors: Iterable<string>,
): Omit<Snapshot, "nodes"> {
  const entries = [...elements];
  const ids = new Map(entries.map(([id, element]) => [element, id]));
  const found: Omit<Snapshot, "nodes"> = { matches: [], scoped: [], invalid: [] };
  for (const selector of selectors) {
    try {
      found.matches.push([
        selector,
        entries.filter(([, element]) => element.matches(selector)).map(([id]) => id),
      ]);
      if (!selector.includes(":scope")) continue;
      for (const [id, element] of entries) {
        const inside = [...element.querySelectorAll(selector)].flatMap((match) => ids.get(match) ?? []);
        if (inside.length > 0) found.scoped.push([id, selector, inside]);
      }
    } catch {
      found.invalid.push(selector);
    }
  }
  return found;
}

/** Copies the given elements with their ancestors, and nothing else of the page. Works on any DOM. */
export function takeSnapshot({ whole, bare, selectors, skip }: SnapshotRequest): TakenSnapshot {
  const paths = pathsTo([...whole, ...bare]);
  const wholeElements = new Set(whole);
  const nodes: Snapshot["nodes"] = [{ parent: -1 }];
  const elements = new Map<number, Element>();

  function copy(node: Node, parent: number, insideWhole: boolean): void {
    if (node.nodeType === TEXT_NODE) nodes.push({ parent, text: node.textContent ?? "" });
    if (node.nodeType !== ELEMENT_NODE) return;
    const element = node as Element;
    if (insideWhole && skip(element)) return;
    const id = nodes.push({ parent, tag: element.tagName, attributes: attributesOf(element) }) - 1;
    elements.set(id, element);
    const copyAll = insideWhole || wholeElements.has(element);
    const onPath = inDocumentOrder(paths.get(element));
    const children = copyAll ? new Set<Node>([...element.childNodes, ...onPath]) : onPath;
    for (const child of children) copy(child, id, copyAll);
  }

  for (const top of inDocumentOrder(paths.get(null))) copy(top, 0, false);
  return { snapshot: { nodes, ...matchSelectors(elements, selectors) }, elements };
}

/** The element and all that it lies in, from the inside out. */
export function ancestry(start: Element): Element[] {
  const line: Element[] = [];
  for (let element: Element | null = start; element; element = parentOf(element)) line.push(element);
  return line;
}

export function outermost(elements: Element[]): Element[] {
  const all = new Set(elements);
  return [...all].filter(
    (element) => !ancestry(element).some((above) => above !== element && all.has(above)),
  );
}
