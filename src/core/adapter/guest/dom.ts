import type { SnapshotElement, SnapshotNode } from "../contract.ts";
import { ELEMENT_NODE, flattenText, TEXT_NODE } from "../snapshot/text.ts";
import type { Snapshot, StyleChange } from "../wire.ts";

const DOCUMENT_NODE = 9;

/** One call's snapshot, and what the script asked of it. */
export class GuestPage {
  readonly nodes: GuestNode[] = [];
  readonly root: GuestElement;
  readonly wanted = new Set<string>();
  readonly styles: StyleChange[] = [];
  readonly #snapshot: Snapshot;
  readonly #matches: Map<string, Set<number>>;

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
    this.#matches = new Map(snapshot.matches.map(([selector, ids]) => [selector, new Set(ids)]));
    this.root = new GuestElement(this, 0, null, "#document", {});
    this.nodes.push(this.root);
    for (const { parent, tag, attributes, text } of snapshot.nodes.slice(1)) {
      const above = this.nodes[parent] as GuestElement;
      const id = this.nodes.length;
      const node = tag
        ? new GuestElement(this, id, above, tag, attributes ?? {})
        : new GuestNode(this, id, above, text);
      this.nodes.push(node);
      above.childNodes.push(node);
    }
    for (const node of [...this.nodes].reverse()) {
      if (node.parentNode) node.parentNode.lastId = Math.max(node.parentNode.lastId, node.lastId);
    }
  }

  matching(selector: string): Set<number> {
    if (this.#snapshot.invalid.includes(selector))
      throw new SyntaxError(`'${selector}' is not a valid selector`);
    const ids = this.#matches.get(selector);
    if (!ids) this.wanted.add(selector);
    return ids ?? new Set();
  }

  inside(scope: GuestNode, selector: string): GuestElement[] {
    const matching = [...this.matching(selector)];
    const ids = selector.includes(":scope")
      ? (this.#snapshot.scoped.find(([id, other]) => id === scope.nodeId && other === selector)?.[2] ?? [])
      : matching.filter((id) => id > scope.nodeId && id <= scope.lastId);
    return ids.map((id) => this.nodes[id] as GuestElement);
  }
}

export class GuestNode implements SnapshotNode {
  static readonly ELEMENT_NODE = ELEMENT_NODE;
  static readonly TEXT_NODE = TEXT_NODE;
  static readonly DOCUMENT_NODE = DOCUMENT_NODE;

  readonly page: GuestPage;
  readonly nodeId: number;
  /** Ids follow document order, so a node's descendants are those up to this id. */
  lastId: number;
  readonly parentNode: GuestElement | null;
  readonly childNodes: GuestNode[] = [];
  readonly nodeValue: string | null;
  readonly isConnected = true;
  nodeType = TEXT_NODE;
  nodeName = "#text";

  constructor(page: GuestPage, id: number, parent: GuestElement | null, text?: string) {
    this.page = page;
    this.nodeId = id;
    this.lastId = id;
    this.parentNode = parent;
    this.nodeValue = text ?? null;
  }

  get textContent(): string {
    const inside = this.page.nodes.slice(this.nodeId, this.lastId + 1);
    return inside.map(({ nodeValue }) => nodeValue ?? "").join("");
  }
  get parentElement(): GuestElement | null {
    return this.parentNode?.nodeType === ELEMENT_NODE ? this.parentNode : null;
  }
  get ownerDocument(): GuestElement {
    return this.page.root;
  }
  get firstChild(): GuestNode | null {
    return this.childNodes[0] ?? null;
  }
  contains(other: SnapshotNode | null): boolean {
    return other instanceof GuestNode && other.nodeId >= this.nodeId && other.nodeId <= this.lastId;
  }
}

/** Also stands for the document. Attribute and class changes stay in the copy. */
export class GuestElement extends GuestNode implements SnapshotElement {
  readonly #attributes: Map<string, string>;

  constructor(
    page: GuestPage,
    id: number,
    parent: GuestElement | null,
    tag: string,
    attributes: Record<string, string>,
  ) {
    super(page, id, parent);
    this.nodeType = parent ? ELEMENT_NODE : DOCUMENT_NODE;
    this.nodeName = tag;
    this.#attributes = new Map(Object.entries(attributes));
  }

  get tagName(): string {
    return this.nodeName;
  }
  get id(): string {
    return this.getAttribute("id") ?? "";
  }
  get className(): string {
    return this.getAttribute("class") ?? "";
  }
  get disabled(): boolean {
    return this.hasAttribute("disabled");
  }
  get innerText(): string {
    return readNodeText(this);
  }
  get children(): GuestElement[] {
    return this.childNodes.filter((child) => child instanceof GuestElement);
  }
  get firstElementChild(): GuestElement | null {
    return this.children[0] ?? null;
  }
  get lastElementChild(): GuestElement | null {
    return this.children.at(-1) ?? null;
  }
  get documentElement(): GuestElement | null {
    return this.page.root.firstElementChild;
  }
  get body(): GuestElement | null {
    return this.documentElement?.children.find(({ tagName }) => tagName === "BODY") ?? null;
  }

  get classList(): string[] &
    Record<"add" | "remove", (name: string) => void> &
    SnapshotElement["classList"] {
    const names = this.className.split(/\s+/).filter(Boolean);
    return Object.assign(names, {
      contains: (name: string) => names.includes(name),
      add: (name: string) => this.setAttribute("class", [...names, name].join(" ")),
      remove: (name: string) => this.setAttribute("class", names.filter((other) => other !== name).join(" ")),
    });
  }

  get dataset(): Record<string, string | undefined> {
    const camelCase = (name: string): string =>
      name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
    const data = [...this.#attributes].filter(([name]) => name.startsWith("data-"));
    return Object.fromEntries(data.map(([name, value]) => [camelCase(name.slice("data-".length)), value]));
  }

  get style(): SnapshotElement["style"] & { removeProperty(name: string): void } {
    const setProperty = (name: string, value: string, priority?: string): void => {
      const change = { name: String(name), value: String(value), important: priority === "important" };
      this.page.styles.push({ nodeId: this.nodeId, ...change });
    };
    return { setProperty, removeProperty: (name) => setProperty(name, "") };
  }

  getAttribute(name: string): string | null {
    return this.#attributes.get(name) ?? null;
  }
  hasAttribute(name: string): boolean {
    return this.#attributes.has(name);
  }
  setAttribute(name: string, value: string): void {
    this.#attributes.set(name, String(value));
  }
  removeAttribute(name: string): void {
    this.#attributes.delete(name);
  }

  matches(selector: string): boolean {
    return this.page.matching(selector).has(this.nodeId);
  }
  closest(selector: string): GuestElement | null {
    let element: GuestElement | null = this;
    while (element && !element.matches(selector)) element = element.parentElement;
    return element;
  }
  querySelectorAll(selector: string): GuestElement[] {
    return this.page.inside(this, selector);
  }
  querySelector(selector: string): GuestElement | null {
    return this.querySelectorAll(selector)[0] ?? null;
  }
  getElementById(id: string): GuestElement | null {
    return this.querySelector(`[id=${JSON.stringify(id)}]`);
  }
}

export function readNodeText(node: SnapshotNode | null): string {
  if (!(node instanceof GuestNode)) return "";
  const hidden = (element: GuestNode): boolean =>
    element instanceof GuestElement && element.hasAttribute("hidden");
  return flattenText<GuestNode>(node, hidden).text.trim();
}
