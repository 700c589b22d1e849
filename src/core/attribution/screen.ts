// Which conversation is on screen, from the address, the messages on the page, and what the user did.
//
//   on screen ──a sign that the user may have left──> in doubt ──proof that they did not──> on screen again
//                                                        └──other messages, or a message sent──> another
//
// In doubt the page counts as a new conversation, so a result is held, no grant applies, and instructions are due.
import { type Address, isProvisional } from "./address.ts";
import { goesOn, isBlank, knowsAll, overlaps, resembles, withSeen, withShown } from "./evidence.ts";
import type { Conversation, Fact } from "./facts.ts";
import { allOf, type Mark, markOf, NOTHING_SHOWN, type Shown } from "./marks.ts";

/** How long a router may take to change the address or the messages after the other. */
export const SETTLE_MS = 5000;
const KEPT_CONVERSATIONS = 50;

export interface Doubt {
  /** The conversation that was on screen. */
  about: string;
  /** From when on the page can prove that it still is. Null if only its own traffic can. */
  until: number | null;
  /** The user has done nothing since, so its loop may go on by itself. */
  resumes: boolean;
}

export interface Screen {
  current: Conversation;
  /** Most recent first. */
  others: Conversation[];
  page: Shown;
  /** Counts the changes of conversation. */
  visit: number;
  enteredAt: number;
  /** The last change ended a doubt, and the loop may go on. */
  resumed: boolean;
  /** Something was said since it came on screen, so the page's messages are its own. */
  attended: boolean;
  answering: boolean;
  /** Since the user's last message. */
  action: "acted" | "left" | null;
  /** The page's last answer when the user acted, if it was complete. */
  answerAtAction: Mark | null;
  /** The user's newest message when they first acted after it. An editor for an earlier one takes it off the page. */
  newestAtAction: Mark | null;
  linked: string | null;
  /** Where it stood before it got its id, until its next message. */
  formerAddress: Address | null;
  doubt: Doubt | null;
  seed: string;
}

function blank(id: string, address: Address): Conversation {
  return {
    id,
    address,
    bornHere: isProvisional(address),
    sends: 0,
    answers: 0,
    shown: NOTHING_SHOWN,
    seen: [],
  };
}

const ON_ENTRY = {
  resumed: false,
  attended: false,
  answering: false,
  action: null,
  answerAtAction: null,
  newestAtAction: null,
  formerAddress: null,
  doubt: null,
};

/** `seed` makes the ids of this page's conversations unique. */
export function initialScreen(seed: string, address: Address): Screen {
  const current = blank(seed, address);
  return {
    ...ON_ENTRY,
    current,
    others: [],
    page: NOTHING_SHOWN,
    visit: 0,
    enteredAt: 0,
    linked: null,
    seed,
  };
}

export function conversationOf(screen: Screen, id: string | undefined): Conversation | undefined {
  return [screen.current, ...screen.others].find((conversation) => conversation.id === id);
}

function enter(screen: Screen, next: Conversation | Address, now: number): Screen {
  const visit = screen.visit + 1;
  const current = "id" in next ? next : blank(`${screen.seed}-${visit}`, next);
  const left = screen.current.sends > 0 || screen.attended ? [screen.current] : [];
  const others = [...left, ...screen.others]
    .filter(({ id }) => id !== current.id)
    .slice(0, KEPT_CONVERSATIONS);
  return { ...screen, ...ON_ENTRY, current, others, visit, enteredAt: now };
}

function enterDoubt(screen: Screen, address: Address, until: number | null, now: number): Screen {
  const doubt = { about: screen.current.id, resumes: true, ...screen.doubt, until };
  return { ...enter(screen, address, now), action: screen.action, doubt };
}

function endDoubt(screen: Screen, origin: Conversation, now: number): Screen {
  const entered = enter(screen, { ...origin, address: screen.current.address }, now);
  return {
    ...entered,
    attended: true,
    answering: origin.sends > origin.answers,
    resumed: screen.doubt?.resumes ?? false,
  };
}

function onAddress(screen: Screen, to: Address, now: number): Screen {
  const { current, doubt, action, attended } = screen;
  if (to.key === current.address.key) return screen;
  const known = !isProvisional(to) && screen.others.find(({ address }) => address.key === to.key);
  if (known) return enter(screen, known, now);
  // Nothing is at stake here, but the first message may be with the adapter just now.
  if (!doubt && !attended && current.sends === 0 && isProvisional(current.address) && to.hasId)
    return { ...screen, current: { ...current, address: to }, enteredAt: now };

  // A new chat gets its id some time after its first message, often by way of a temporary one.
  const origin = conversationOf(screen, doubt?.about) ?? current;
  const awaitsId = origin.bornHere && (isProvisional(origin.address) || origin.answers === 0);
  if (!awaitsId || !to.hasId) return enter(screen, to, now);
  const left = action === "left" || screen.linked === to.key;
  if (doubt || left || action) return enterDoubt(screen, to, left ? null : now + SETTLE_MS, now);
  return { ...screen, current: { ...current, address: to }, formerAddress: current.address };
}

function inDoubt(screen: Screen, origin: Conversation, now: number): Screen {
  const { page, current, doubt } = screen;
  const stayed = origin.address.key === current.address.key;
  // An id that stays is the better witness, since a virtual list can show any part of its conversation.
  const byAddress = stayed && (!isProvisional(origin.address) || isBlank(origin.shown));
  const proved = byAddress || resembles(origin, page);
  if (proved && now >= (doubt?.until ?? Number.POSITIVE_INFINITY)) return endDoubt(screen, origin, now);
  return byAddress || isBlank(page) || overlaps(origin, page)
    ? screen
    : unattended({ ...screen, doubt: null }, now);
}

function unattended(screen: Screen, now: number): Screen {
  const { current, page } = screen;
  const known =
    isProvisional(current.address) &&
    screen.others.find((other) => other.address.key === current.address.key && resembles(other, page));
  if (known) return { ...enter(screen, withShown(known, page), now), attended: true };
  return { ...screen, current: { ...current, shown: page, seen: allOf(page) } };
}

function onShown(screen: Screen, now: number): Screen {
  const { current, page, action, answering, formerAddress } = screen;
  const origin = conversationOf(screen, screen.doubt?.about);
  if (origin) return inDoubt(screen, origin, now);
  if (!screen.attended) return unattended(screen, now);

  const hasId = !isProvisional(current.address);
  const emptied = isBlank(page) && !isBlank(current.shown);
  if (emptied && action) return enterDoubt(screen, current.address, hasId ? now + SETTLE_MS : now, now);
  if (isBlank(page)) return screen;

  const followsOn = goesOn(current, page, screen.answerAtAction);
  if (!followsOn && knowsAll(current, page)) return screen;
  const foreign = !isBlank(current.shown) && !overlaps(current, page);
  const unexplained = foreign && (action !== null || !answering);
  if (hasId && !formerAddress) {
    if (foreign && action) return enterDoubt(screen, current.address, now + SETTLE_MS, now);
  } else if (unexplained || (!hasId && action && !followsOn)) {
    const left = { ...screen, current: { ...current, address: formerAddress ?? current.address } };
    return unattended(enter(left, current.address, now), now);
  }
  return { ...screen, current: withShown(current, page) };
}

function onAction(screen: Screen, { action, target }: Extract<Fact, { type: "acted" }>, now: number): Screen {
  const { current, doubt, page } = screen;
  const leaves = action === "leave" && target !== current.address.key;
  const acted: Screen = {
    ...screen,
    action: leaves || screen.action === "left" ? "left" : "acted",
    answerAtAction: screen.answering ? null : (page.assistant.at(-1) ?? null),
    newestAtAction: screen.newestAtAction ?? page.user.at(-1) ?? null,
    linked: target ?? screen.linked,
    doubt: doubt && { ...doubt, resumes: doubt.resumes && action === "touch" },
  };
  // The router may have moved on long before the address and the messages show it.
  const early = leaves && target !== undefined && screen.attended;
  return early ? enterDoubt(acted, current.address, now + SETTLE_MS, now) : acted;
}

/** A message is about to leave, or a block to run, so a doubt cannot wait any longer. */
export function attend(screen: Screen, byUser: boolean, now: number): Screen {
  const origin = conversationOf(screen, screen.doubt?.about);
  const stayed = origin?.address.key === screen.current.address.key;
  const same = origin && stayed && resembles(origin, screen.page);
  const settled = same ? { ...endDoubt(screen, origin, now), resumed: false } : screen;
  return {
    ...settled,
    current: withShown(settled.current, settled.attended ? settled.current.shown : settled.page),
    attended: true,
    doubt: null,
    formerAddress: null,
    answerAtAction: null,
    newestAtAction: null,
    action: byUser ? null : settled.action,
  };
}

/** Counts a message or an answer of a conversation, which need not be the one on screen. */
export function count(screen: Screen, id: string, counter: "sends" | "answers", text: string): Screen {
  const mark = markOf(text);
  const counted = (conversation: Conversation): Conversation =>
    conversation.id === id
      ? { ...withSeen(conversation, mark ? [mark] : []), [counter]: conversation[counter] + 1 }
      : conversation;
  const answering = screen.current.id === id ? counter === "sends" : screen.answering;
  return { ...screen, current: counted(screen.current), others: screen.others.map(counted), answering };
}

export function followScreen(screen: Screen, fact: Fact, now: number): Screen {
  const { current } = screen;
  switch (fact.type) {
    case "address":
      return onAddress(screen, fact.address, now);
    case "shown":
      return onShown({ ...screen, page: fact.shown }, now);
    case "acted":
      return onAction(screen, fact, now);
    case "pressed":
      return { ...attend(screen, fact.press.byUser, now), answering: true };
    case "ran": {
      const attended = attend(screen, true, now);
      const { id } = attended.current;
      return count(count(attended, id, "sends", ""), id, "answers", "");
    }
    case "mentioned": {
      const origin = conversationOf(screen, screen.doubt?.about);
      return origin && origin.address.key !== current.address.key ? endDoubt(screen, origin, now) : screen;
    }
    case "recalled": {
      const isNew = current.sends === 0 && !conversationOf(screen, fact.id);
      if (current.address.key !== fact.key || !isNew) return screen;
      return { ...screen, current: { ...current, id: fact.id, bornHere: false }, doubt: null };
    }
    case "restored": {
      const unknown = fact.conversations.filter(({ id }) => !conversationOf(screen, id));
      return onShown({ ...screen, others: [...screen.others, ...unknown] }, now);
    }
    default:
      return screen;
  }
}

/** Whether the page's messages could change anything now. Reading them has a cost while an answer streams. */
export function needsPage({
  current,
  doubt,
  attended,
  action,
  answering,
  formerAddress,
  others,
}: Screen): boolean {
  const idless = isProvisional(current.address);
  if (!attended) return doubt !== null || (idless && others.length > 0);
  return action !== null || ((idless || formerAddress !== null) && !answering);
}
