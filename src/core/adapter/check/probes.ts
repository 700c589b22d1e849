// Made-up traffic. Nothing is known of the site, so it has the common shapes, at addresses that the script names.
import RandExp from "randexp";
import type { WatchRule } from "../contract.ts";
import { TRIAL_MESSAGE, type Trial } from "./trial.ts";

const MOST_ADDRESSES = 8;

export interface Target {
  url: string;
  method: string;
  rule?: WatchRule;
}

/** No chat site sends these as a message or an answer. */
export const FOREIGN_BODIES = ["", "{}", "[]", "<!doctype html><title>Error</title>"];

export const REQUEST_BODIES = [
  { messages: [{ role: "user", content: TRIAL_MESSAGE }], stream: true },
  Object.fromEntries(
    ["message", "prompt", "query", "text", "content", "input"].map((key) => [key, TRIAL_MESSAGE]),
  ),
].map((body) => JSON.stringify(body));

export const RESPONSE_BODIES = [
  'data: {"choices":[{"index":0,"delta":{"content":"Hi"},"finish_reason":"stop"}]}\n\ndata: [DONE]\n\n',
  'data: {"text":"Hi","content":"Hi","delta":"Hi"}\n\nevent: done\ndata: {"done":true}\n\n',
  '{"choices":[{"message":{"content":"Hi"}}],"answer":"Hi","text":"Hi","content":"Hi"}',
];

/** A short text that the pattern matches, the same each time. */
function exampleOf(pattern: string): string {
  try {
    const generator = new RandExp(pattern);
    generator.randInt = (least) => least;
    return generator.gen().replaceAll(" ", "a");
  } catch {
    return "";
  }
}

function addressOf(part: string, origin: string): string[] {
  const hostOnly = /^(?:\/\/|\.)?[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}(?:\/|$)/.test(part);
  const forms = [part, hostOnly ? part.replace(/^(?:\/\/|\.)?/, "//") : `/${part}`];
  return forms.flatMap((form) => (URL.canParse(form, origin) ? [new URL(form, origin).href] : []));
}

export function siteOrigin({ meta, outline }: Trial): string {
  const named = [...outline.strings.keys()].find((text) =>
    /^(?:[a-z\d-]+\.)+(?:com|ai|cn|org|net|io)$/.test(text),
  );
  const origin = `https://${meta.hosts?.[0] ?? named}`;
  return (meta.hosts?.[0] ?? named) && URL.canParse(origin) ? origin : "https://chat.example";
}

export function targetsOf(trial: Trial): Target[] {
  const origin = siteOrigin(trial);
  const { meta, outline } = trial;
  if (meta.watch) {
    return meta.watch.map((rule) => {
      const url =
        addressOf(exampleOf(rule.url), origin).find((form) => new RegExp(rule.url).test(form)) ?? origin;
      return { url, method: rule.method ?? "POST", rule };
    });
  }
  const parts = [...outline.strings.keys(), ...outline.patterns.map(exampleOf)].filter(
    (part) => /^[\w:/.?=&-]{4,}$/.test(part) && /\/|chat|complet|conversation|stream|generate/i.test(part),
  );
  const likeliest = parts.sort((a, b) => Number(b.includes("/")) - Number(a.includes("/")));
  const urls = [...likeliest, "/api/chat/completions"].flatMap((part) => addressOf(part, origin).slice(0, 1));
  return [...new Set(urls)].slice(0, MOST_ADDRESSES).map((url) => ({ url, method: "POST" }));
}
