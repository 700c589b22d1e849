// A chat page with no framework, whose habits are chosen by the query string.
const habits = Object.fromEntries(new URLSearchParams(location.search));
const list = document.querySelector("#messages");
let composer = document.querySelector("#prompt");
const send = document.querySelector("#send");
let socket;
let stop;

function bubble(role, text) {
  const body = Object.assign(document.createElement("div"), { className: "body", textContent: text });
  const row = Object.assign(document.createElement("div"), { className: `row ${role}` });
  row.append(body);
  list.append(row);
  // Like a virtual list.
  if (list.children.length > Number(habits.keep)) list.firstElementChild.remove();
  return body;
}

const textOf = (stream) =>
  [...stream.matchAll(/^data: (\{.*\})$/gm)].map((match) => JSON.parse(match[1]).text).join("");

async function readFetch(input, init, show) {
  const abort = new AbortController();
  const response = await fetch(input, { ...init, signal: abort.signal });
  if (response.status === 503 && habits.retry) {
    await new Promise((resolve) => Object.assign(window, { retry: resolve }));
    return readFetch(input, init, show);
  }
  if (habits.read === "late") await new Promise((resolve) => setTimeout(resolve, 5));
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  stop = () => (habits.stop === "cancel" ? reader.cancel() : abort.abort());
  let stream = "";
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    stream += next.value;
    show(textOf(stream));
    if (habits.end === "abort" && stream.includes("[DONE]")) abort.abort();
  }
}

function post(body) {
  const signature = habits.signed ? { "x-checksum": String(body.length) } : {};
  return {
    method: "POST",
    body,
    headers: { "content-type": "application/json", authorization: "Bearer page-secret", ...signature },
  };
}

const transports = {
  fetch: (body, show) => readFetch("/chat", post(body), show),
  async whole(body, show) {
    const abort = new AbortController();
    const response = await fetch("/chat", { ...post(body), signal: abort.signal });
    show(textOf(await response.text()));
    abort.abort();
  },
  request: (body, show) => readFetch(new Request("/chat", post(body)), {}, show),
  blob: (body, show) => readFetch("/chat", { ...post(body), body: new Blob([body]) }, show),
  xhr: (body, show) =>
    new Promise((resolve) => {
      const xhr = new XMLHttpRequest();
      xhr.open("POST", "/chat");
      for (const header of Object.entries(post(body).headers)) xhr.setRequestHeader(...header);
      xhr.onprogress = () => {
        show(textOf(xhr.responseText));
        if (habits.end === "abort" && xhr.responseText.includes("[DONE]")) resolve(xhr.abort());
      };
      xhr.onloadend = resolve;
      stop = () => xhr.abort();
      xhr.send(body);
    }),
  async eventsource(body, show) {
    await fetch("/chat?later", post(body));
    const source = new EventSource("/events");
    let text = "";
    await new Promise((resolve) => {
      source.addEventListener("delta", ({ data }) => {
        if (data === "[DONE]") return resolve();
        text += JSON.parse(data).text;
        show(text);
      });
    });
    source.close();
  },
  websocket: (body, show) =>
    new Promise((resolve) => {
      let stream = "";
      socket.onmessage = ({ data }) => {
        stream += data;
        show(textOf(stream));
        if (data.includes("[DONE]")) resolve();
      };
      if (socket.readyState === WebSocket.OPEN) socket.send(body);
      else socket.onopen = () => socket.send(body);
    }),
};

function showButton(busy) {
  send.ariaLabel = busy ? "Stop" : "Send";
  send.textContent = send.ariaLabel;
  const absent = habits.button === "never" || (habits.button === "late" && !busy && composer.value === "");
  if (absent) send.remove();
  else if (habits.button !== "late" || busy) composer.after(send);
  else setTimeout(() => composer.after(send), 300);
}

async function ask(request, body, before = "") {
  showButton(true);
  if (habits.title) fetch("/title", post(JSON.stringify({ about: request.prompt })));
  const first = location.pathname === "/";
  if (first && habits.ids === "1") history.pushState(null, "", `/c/temp-1${location.search}`);
  await transports[habits.transport ?? "fetch"](JSON.stringify(request), (text) => {
    body.textContent = before + text;
  }).catch(() => {});
  if (first && habits.ids && location.pathname !== `/c/old-${location.port}`)
    history.replaceState(null, "", `/c/${Date.now()}${location.search}`);
  if (habits.persist) sessionStorage.messages = JSON.stringify(messages());
  if (habits.lock) lock();
  // Like a page that is still typing out an answer that it has received.
  if (habits.linger) await new Promise((resolve) => Object.assign(window, { finishTyping: resolve }));
  showButton(false);
}

/** Like a page that saves the answer, and then builds its composer anew. */
function lock() {
  composer.readOnly = true;
  setTimeout(() => {
    const { oninput, onkeydown } = composer;
    const fresh = Object.assign(document.createElement("textarea"), { id: "prompt", oninput, onkeydown });
    composer.replaceWith(fresh);
    composer = fresh;
  }, 3000);
}

function submit() {
  if (send.ariaLabel === "Stop") return Object.assign(window, { wasStopped: true }) && stop();
  const prompt = composer.value;
  if (!prompt.trim() || (habits.deaf && list.children.length > 0 && !window.listening)) return;
  if (window.ignoreOnce) return Object.assign(window, { ignoreOnce: false });
  composer.value = "";
  bubble("user", prompt);
  ask({ prompt, model: "m1" }, bubble("assistant", ""));
}

send.onclick = submit;
composer.oninput = () => showButton(send.ariaLabel === "Stop");
composer.onkeydown = (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  submit();
};
document.querySelector("#again").onclick = () => ask({ again: true }, list.lastElementChild.firstChild);
document.querySelector("#new").onclick = () => list.replaceChildren();
document.querySelector("#old").onclick = async () => {
  history.pushState(null, "", `/c/old-${location.port}${location.search}`);
  list.replaceChildren();
  bubble("assistant", textOf(await (await fetch("/history", post("{}"))).text()));
};
const messages = () =>
  [...list.children].map((row) => [
    row.classList[1],
    row.querySelector(".body:not([data-chat-plus])").textContent,
  ]);
function show(shown) {
  list.replaceChildren();
  for (const [role, text] of shown) bubble(role, text);
}
show(JSON.parse(sessionStorage.messages ?? "[]"));

let offScreen = [];
Object.assign(window, {
  messages,
  show,
  scrollAway() {
    offScreen = messages();
    show([]);
  },
  scrollBack: () => show(offScreen),
  goOn() {
    const body = list.lastElementChild.querySelector(".body:not([data-chat-plus])");
    ask({ again: true }, body, body.textContent);
  },
  editFirst(prompt) {
    while (list.children.length > 1) list.lastElementChild.remove();
    list.querySelector(".body").textContent = prompt;
    ask({ prompt, model: "m1" }, bubble("assistant", ""));
  },
});
if (habits.transport === "websocket") socket = new WebSocket(`ws://${location.host}/socket`);
showButton(false);
