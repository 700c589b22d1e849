// Shared by the live page and by snapshots, so that both find a marker at the same place.

const BLOCK_TAGS = new Set(
  "ADDRESS ARTICLE ASIDE BLOCKQUOTE DD DETAILS DIV DL DT FIGURE FOOTER FORM H1 H2 H3 H4 H5 H6 HEADER HR LI MAIN OL P PRE SECTION SUMMARY TABLE TR UL".split(
    " ",
  ),
);
const TEXTLESS_TAGS = new Set(["SCRIPT", "STYLE", "TEMPLATE", "NOSCRIPT", "SVG", "BUTTON", "TEXTAREA"]);

export const ELEMENT_NODE = 1;
export const TEXT_NODE = 3;

interface TreeNode<Self> {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly textContent: string | null;
  readonly childNodes: Iterable<Self>;
}

export interface TextRun<Node> {
  node: Node;
  start: number;
  end: number;
}

/** A node's text as a reader sees it, with line breaks, and the place of each text node in it. */
export function flattenText<Node extends TreeNode<Node>>(
  root: Node,
  skip: (element: Node) => boolean = () => false,
): { text: string; runs: TextRun<Node>[] } {
  const parts: string[] = [];
  const runs: TextRun<Node>[] = [];
  let length = 0;

  function add(part: string): void {
    if (part) parts.push(part);
    length += part.length;
  }
  function endLine(): void {
    if (length > 0 && !parts.at(-1)?.endsWith("\n")) add("\n");
  }

  // A stack in place of recursion, since QuickJS allows little depth. Null marks the end of a block element.
  const stack: (Node | null)[] = [root];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (node === null) {
      endLine();
    } else if (node.nodeType === TEXT_NODE) {
      const start = length;
      add(node.textContent ?? "");
      runs.push({ node, start, end: length });
    } else {
      const tag = node.nodeName.toUpperCase();
      if (node !== root && (node.nodeType !== ELEMENT_NODE || TEXTLESS_TAGS.has(tag) || skip(node))) continue;
      if (tag === "BR") add("\n");
      if (BLOCK_TAGS.has(tag)) {
        endLine();
        stack.push(null);
      }
      for (const child of [...node.childNodes].reverse()) stack.push(child);
    }
  }
  return { text: parts.join(""), runs };
}
