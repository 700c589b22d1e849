import { createElement } from "react";
import { createRoot } from "react-dom/client";
import Markdown from "react-markdown";
import type { StandIn } from "../types.ts";
import { EDITORS } from "./editors.ts";
import { keepOpen, type Planned, perform } from "./network.ts";
import { part, slot } from "./parts.ts";
import { mountUploads } from "./uploads.ts";

const settings: StandIn = JSON.parse(document.getElementById("settings")!.textContent);

let draft = "";
let busy = false;
let stop = () => {};
const { quirks = {}, upload } = settings;
const hasMessage = () => draft.trim() !== "" || uploads?.isEmpty() === false;
const isWaiting = () => Boolean(upload?.waiting && uploads?.isBusy());

/** As on many sites, there is a Send only while there is text, and Stop takes its place during an answer. */
function showButton() {
  const name = busy ? "stop" : isWaiting() ? "upload-waiting" : hasMessage() ? "send" : "idle";
  if (slot("button").dataset.showing === name) return;
  slot("button").dataset.showing = name;
  slot("button").replaceChildren(part(name));
}

function fill(target: HTMLElement | null, text: string, form: StandIn["userText"]) {
  if (!target) return;
  target.toggleAttribute("data-plain", form !== "markdown");
  const line = (content: string, key: number) =>
    createElement("p", { key, className: "query-text-line" }, content);
  const forms = { markdown: createElement(Markdown, null, text), paragraphs: text.split("\n").map(line) };
  createRoot(target).render(form ? forms[form] : text);
}

function addMessage(role: string, text: string, form: StandIn["userText"], reasoning = "") {
  const message = part(role);
  fill(slot("text", message), text, form);
  fill(slot("reasoning", message), reasoning, "markdown");
  const list = slot("messages");
  list[list.matches(".flex-col-reverse") ? "prepend" : "append"](message);
}

async function answer(text: string, files: string[]) {
  const query = new URLSearchParams(files.map((id) => ["file", id]));
  const plan: Planned[] = await (
    await fetch(`/stand-in/plan?${query}`, { method: "POST", body: text })
  ).json();
  for (const request of plan) await perform(request);
  const { user, answer, decoy } = await (await fetch("/stand-in/shown")).json();
  history.replaceState(null, "", settings.chatPath);
  addMessage("user", user, settings.userText);
  addMessage("assistant", answer, "markdown", decoy);
}

async function send() {
  const text = draft.slice(0, quirks.cutsAt);
  if (busy) throw new Error("Send was pressed during an answer, which stops it.");
  if (!hasMessage() || isWaiting()) return;
  busy = true;
  clearEditor();
  showButton();
  const files = uploads ? await uploads.take() : [];
  const stopped = new Promise<void>((resolve) => {
    stop = resolve;
  });
  if (files) await Promise.race([answer(text, files), stopped]);
  busy = false;
  showButton();
  if (quirks.frozenMs) freeze(quirks.frozenMs);
}

function freeze(ms: number) {
  const frozen = slot("editor");
  frozen.contentEditable = "false";
  // Hidden from the editor's library, which would take changes of its node all the same.
  frozen.replaceWith(frozen.cloneNode(true));
  setTimeout(() => {
    slot("editor").replaceWith(blankEditor.cloneNode());
    clearEditor = mountEditor();
  }, ms);
}

function mountEditor() {
  const changed = (text: string) => {
    draft = text;
    showButton();
  };
  return EDITORS[settings.editor](slot("editor"), changed, quirks);
}

const composer = slot("editor").parentElement!;
const blankEditor = slot("editor").cloneNode();
const uploads = upload && mountUploads(upload, composer, showButton);
let clearEditor = mountEditor();
composer.addEventListener(
  "keydown",
  (event) => {
    if (
      !event.isTrusted ||
      event.key !== "Enter" ||
      event.shiftKey ||
      (settings.sendsOnCtrlEnter && !event.ctrlKey)
    )
      return;
    event.preventDefault();
    event.stopPropagation();
    void send();
  },
  true,
);
slot("button").addEventListener("click", (event) => {
  event.preventDefault();
  if (busy && event.isTrusted) stop();
  else void send();
});
showButton();
if (settings.channel) void keepOpen(settings.channel as Planned);
