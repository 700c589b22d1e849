// A support widget as people write them: an aside, a plain div for Send, generated classes, and Markdown.
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import Markdown from "react-markdown";
import { io } from "socket.io-client";

const { way } = document.querySelector("aside").dataset;
const [log, field, button] = [".x9f2", "aside textarea, aside input", ".k31q"].map((each) =>
  document.querySelector(each),
);

function addBubble(side) {
  const row = Object.assign(document.createElement("div"), { className: `line line--${side}` });
  const body = row.appendChild(Object.assign(document.createElement("div"), { className: "css-1x8k2" }));
  log.append(row);
  const root = createRoot(body);
  return (text) => root.render(side === "theirs" ? createElement(Markdown, null, text) : text);
}

function overSocketIo(transports) {
  const socket = io({ transports });
  let [draw, answer] = [null, ""];
  socket.on("message", ({ from, text }) => {
    if (from === "visitor") return addBubble("mine")(text);
    draw ??= addBubble("theirs");
    answer += text;
    draw(answer);
  });
  socket.on("turn over", () => {
    [draw, answer] = [null, ""];
    button.classList.remove("waiting", "typing");
  });
  return (text) => socket.emit("ask", { room: "lobby", text });
}

function drawTurn(text, answering) {
  addBubble("mine")(text);
  void answering.then((answer) => {
    addBubble("theirs")(answer);
    button.classList.remove("waiting", "typing");
  });
}

function inWorker() {
  const worker = new Worker("/worker.js");
  return (text) => {
    worker.postMessage(text);
    drawTurn(
      text,
      new Promise((resolve) =>
        worker.addEventListener("message", ({ data }) => resolve(data), { once: true }),
      ),
    );
  };
}

/** The signature is in a header that no script is shown. */
function signed(text) {
  const headers = { "x-signature": String(text.length) };
  const response = fetch("/ask", {
    method: "POST",
    headers,
    body: new URLSearchParams({ lang: "en", q: text }),
  });
  drawTurn(
    text,
    response.then((each) => each.text()),
  );
}

const send = way === "worker" ? inWorker() : way === "signed" ? signed : overSocketIo(way.split(" "));

function submit() {
  if (!field.value.trim() || button.matches(".waiting")) return;
  button.classList.add("waiting", "typing");
  send(field.value);
  field.value = "";
}

button.addEventListener("click", submit);
field.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  submit();
});
