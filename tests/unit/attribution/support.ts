import { addressOf } from "../../../src/core/attribution/address.ts";
import { initialAttribution, observe, requestById } from "../../../src/core/attribution/attribution.ts";
import type { Action, Fact } from "../../../src/core/attribution/facts.ts";
import { markOf } from "../../../src/core/attribution/marks.ts";
import { sendById } from "../../../src/core/attribution/requests.ts";
import { needsPage } from "../../../src/core/attribution/screen.ts";

const address = (path: string) => addressOf(`https://chat.test${path}`, undefined);
const newest = (messages: string[], side: number) =>
  messages.flatMap((text, index) => (index % 2 === side ? (markOf(text) ?? []) : [])).slice(-4);

/** A page that reports to the module as the content runtime does. Its messages alternate, the user's first. */
export function page(path = "/", seed = "p") {
  let requests = 0;
  const self = {
    now: 1000,
    messages: [] as string[],
    state: initialAttribution(seed, address(path)),
    id: () => self.state.screen.current.id,
    note(fact: Fact) {
      self.state = observe(self.state, fact, ++self.now);
      return self;
    },
    look(always = false) {
      const shown = { user: newest(self.messages, 0), assistant: newest(self.messages, 1) };
      return always || needsPage(self.state.screen) ? self.note({ type: "shown", shown }) : self;
    },
    wait(ms: number) {
      self.now += ms;
      return self.look();
    },
    show: (messages: string[]) => Object.assign(self, { messages }).look(),
    go: (to: string) => self.note({ type: "address", address: address(to) }).look(),
    act: (action: Action = "control", href?: string) =>
      self
        .look(self.state.screen.attended)
        .note({ type: "acted", action, target: href && address(href).key }),
    press: (text: string, byUser = true) =>
      self.look(byUser).note({ type: "pressed", press: { text, byUser, added: null, resultId: null } }),
    request(carriesPress = true) {
      const id = `r${++requests}`;
      self.look().note({ type: "requested", id, path: "/chat", carriesPress });
      return requestById(self.state, id)!;
    },
    identify(id: string, recognised = true) {
      self.note({ type: "identified", id, recognised, text: null });
      return sendById(self.state.traffic, requestById(self.state, id)?.sendId)!;
    },
    /** Presses Send, shows the message, and gives its send. */
    send(text: string, byUser = true) {
      self.press(text, byUser).show([...self.messages, text, ""]);
      return self.identify(self.request().id);
    },
    answer(send: { id: string; conversation: string }, text: string, more = {}) {
      if (send.conversation === self.id()) self.show([...self.messages.slice(0, -1), text]);
      for (const { id, sendId } of self.state.traffic.requests)
        if (sendId === send.id) self.note({ type: "ended", id });
      return self
        .note({ type: "answered", sendId: send.id, stage: "closed", text, refused: false, ...more })
        .look();
    },
    talk: (text: string, answer: string) => self.answer(self.send(text), answer),
  };
  return self;
}
