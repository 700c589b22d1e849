// Writing to a composer so that the site's editor takes the text as the user's own.
import { onOneLine } from "../../../core/adapter/one-line.ts";
import { flattenText } from "../../../core/adapter/snapshot/text.ts";
import { nextTask } from "../../../core/lib/next-task.ts";
import { sharedAs } from "../../widgets/shared-as.ts";
import { paste } from "./paste.ts";

type Field = HTMLTextAreaElement | HTMLInputElement;

const TYPING = { bubbles: true, composed: true, inputType: "insertText" };

/** Some sites turn a longer paste into an attachment. */
const PASTE_CHARACTERS = 1000;
/** An editor takes a second over some thousand paragraphs at once. */
const LINES_PER_TASK = 300;

/** Remembered, since our own style hides the sign by which they are known. */
const bareEditors = sharedAs("bareEditors", new WeakSet<HTMLElement>());

export function isField(element: Element): element is Field {
  return element instanceof HTMLTextAreaElement || element instanceof HTMLInputElement;
}

/** Some editors draw their placeholder as a child that cannot be edited. */
function isPlaceholder(node: Node): boolean {
  const element = node as Element;
  return element.hasAttribute("data-slate-placeholder") || element.getAttribute("aria-hidden") === "true";
}

export function readText(composer: HTMLElement): string {
  if (isField(composer)) return composer.value;
  return flattenText<Node>(composer, isPlaceholder)
    .text.replace(/[\u200b\ufeff]/g, "")
    .replace(/\n+$/, "");
}

/** Editors store spaces and blank lines in ways of their own, but must keep every line and every other character. */
function outline(text: string): string {
  return text
    .replace(/[^\S\n]+/g, "")
    .replace(/\n+/g, "\n")
    .trim();
}

/** The text in the form in which this composer can hold it. */
export function asWritten(composer: HTMLElement, text: string): string {
  return composer instanceof HTMLInputElement ? onOneLine(text) : text;
}

export function holdsText(composer: HTMLElement, text: string): boolean {
  return (
    outline(readText(composer)) ===
    outline(
      asWritten(composer, text)
        .replace(/\r\n?/g, "\n")
        .replace(/[\u200b\ufeff]/g, ""),
    )
  );
}

/** Takes effect before it returns, so that the user's own press of Enter can go on to send the new text. */
export function writeField(field: Field, text: string, extraEvents: string[]): void {
  // React watches `value` from the page's world. Set from ours, it sees a change and reads the field.
  field.value = asWritten(field, text);
  field.dispatchEvent(new InputEvent("input", TYPING));
  announce(field, extraEvents);
}

function announce(composer: HTMLElement, events: string[]): void {
  // A made-up `beforeinput` can freeze Lexical, and `input` has been fired already.
  for (const name of events.filter((name) => name !== "input" && name !== "beforeinput")) {
    composer.dispatchEvent(new Event(name, { bubbles: true, composed: true }));
  }
}

async function selectAll(editor: HTMLElement): Promise<void> {
  editor.focus({ preventScroll: true });
  getSelection()?.selectAllChildren(editor);
  // Editors learn of a selection from an event that comes a task later.
  await nextTask();
}

/** These read any change of their DOM into their model. The browser's own command lays the page out for each line. */
async function insertAsParagraphs(editor: HTMLElement, text: string): Promise<void> {
  const paragraphs = text.split(/\r\n?|\n/).map((line) => {
    const paragraph = document.createElement("p");
    paragraph.append(line || document.createElement("br"));
    return paragraph;
  });
  editor.replaceChildren(...paragraphs.splice(0, LINES_PER_TASK));
  while (paragraphs.length > 0) {
    await nextTask();
    editor.append(...paragraphs.splice(0, LINES_PER_TASK));
  }
  finishEdit(editor);
}

/** An editor that sends Markdown leaves the text of such a span unescaped. */
function insertAsLiteral(editor: HTMLElement, text: string, attribute: string): void {
  const [paragraph, span] = [document.createElement("p"), document.createElement("span")];
  span.setAttribute(attribute, "");
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (index > 0) span.append(document.createElement("br"));
    if (line) span.append(line);
  }
  paragraph.append(span);
  editor.replaceChildren(paragraph);
  finishEdit(editor);
}

/** Without the style, the page would read indentation back as single spaces. */
function insertAsContent(editor: HTMLElement, text: string): void {
  editor.style.setProperty("white-space", "pre-wrap");
  editor.textContent = text;
  finishEdit(editor);
}

function finishEdit(editor: HTMLElement): void {
  const last = editor.lastElementChild ?? editor;
  getSelection()?.collapse(last, last.textContent ? last.childNodes.length : 0);
  editor.dispatchEvent(new InputEvent("input", TYPING));
}

/** Lexical takes the text from the event, and would undo the browser's own work in any case. */
function insertAsInput(editor: HTMLElement, data: string): void {
  editor.dispatchEvent(new InputEvent("input", { ...TYPING, data }));
}

function insertAsText(_: HTMLElement, text: string): void {
  document.execCommand(text === "" ? "delete" : "insertText", false, text);
}

async function insertAsPaste(editor: HTMLElement, text: string): Promise<void> {
  const whole = text.replace(/\r\n?/g, "\n");
  for (let start = 0; start < whole.length; ) {
    const piece = whole.slice(start, start + PASTE_CHARACTERS).replace(/(?<=.)[\ud800-\udbff]$/s, "");
    start += piece.length;
    paste(editor, piece);
    await nextTask();
  }
}

type Insert = (editor: HTMLElement, text: string) => unknown;

function waysInto(editor: HTMLElement): Insert[] {
  if (editor.matches(".ProseMirror, .ql-editor")) return [insertAsParagraphs, insertAsText, insertAsPaste];
  // The browser's own command loses line ends there.
  if (editor.matches("[data-lexical-editor]")) return [insertAsInput, insertAsPaste, insertAsText];
  // Every editor library keeps white space, so an element that collapses it has none behind it.
  const isBare = getComputedStyle(editor).whiteSpace === "normal" || bareEditors.has(editor);
  if (isBare) bareEditors.add(editor);
  return isBare ? [insertAsContent] : [insertAsText, insertAsPaste];
}

/** Replaces the composer's content. False if the editor did not take it. */
export async function writeText(
  composer: HTMLElement,
  text: string,
  extraEvents: string[],
  literalAttribute?: string,
): Promise<boolean> {
  if (isField(composer)) {
    writeField(composer, text, extraEvents);
    await nextTask();
    return holdsText(composer, text);
  }
  const literal: Insert[] = literalAttribute
    ? [(): void => insertAsLiteral(composer, text, literalAttribute)]
    : [];
  for (const insert of [...literal, ...waysInto(composer)]) {
    await selectAll(composer);
    await insert(composer, text);
    announce(composer, extraEvents);
    await nextTask();
    if (holdsText(composer, text)) return true;
  }
  return false;
}
