// A stand-in after a redesign that its adapter knows nothing of.
import { createHash } from "node:crypto";
import type { Chunk, StandIn } from "../stand-in/types.ts";
import { piecesOf, reply } from "./model.ts";

export type Change = "markup" | "endpoint" | "request" | "response";

/** The stand-ins' own style sheet needs these. */
const LAYOUT = /^(?:invisible|flex-col-reverse|cdk-visually-hidden)$/;
const PROBE = { id: "t1", text: "QUESTION", pieces: ["FIRST", "SECOND"], decoy: "DECOY" };

/** Letters that depend on the seed. As many as the name has, so that frames keep their lengths. */
function scrambled(name: string, seed: string, length = name.length) {
  const bytes = createHash("sha512").update(`${seed} ${name}`).digest();
  return [...bytes.subarray(0, length)].map((byte) => String.fromCharCode(97 + (byte % 26))).join("");
}

function withNewNames(html: string, seed: string) {
  const renamed = (name: string) => (LAYOUT.test(name) ? name : `${scrambled(name, seed, 5)}_${name.length}`);
  return html.replace(
    /\b(class|data-testid)="([^"]*)"/g,
    (_, attribute, names: string) => `${attribute}="${names.split(" ").map(renamed).join(" ")}"`,
  );
}

function renamedIn<Body extends Chunk | undefined>(body: Body, from: string | undefined, to: string): Body {
  if (body === undefined || !from) return body;
  const renamed = Buffer.from(body).toString("latin1").replaceAll(`"${from}":`, `"${to}":`);
  const bytes = Buffer.from(renamed, "latin1");
  return (typeof body === "string" ? bytes.toString() : bytes) as Body;
}

/** The name of the field that holds the text. Protobuf and positional arrays have none. */
function fieldHolding(text: string, bodies: (Chunk | undefined)[]) {
  const all = bodies.map((body) => Buffer.from(body ?? "").toString("latin1")).join("\n");
  return [...all.matchAll(new RegExp(`"(\\w+)":(?:\\[(?:\\{[^}]*\\},)?)?"(?:FIRST)?${text}`, "g"))].at(
    -1,
  )?.[1];
}

/** Classes and test ids are renamed, the endpoint moves, and the seed chooses which side renames its field. */
export function changesFor(seed: string): Change[] {
  return ["markup", "endpoint", scrambled("side", seed).charCodeAt(0) % 2 ? "request" : "response"];
}

/** Its model follows `reply`. With no changes, that is all that differs. */
export function redesigned(standIn: StandIn, seed: string, changes = changesFor(seed)): StandIn {
  const probed = standIn.exchanges(PROBE);
  const send = probed.find(({ isSend }) => isSend)!;
  const answers = probed.flatMap(({ reply, push }) => [...(reply?.chunks ?? []), ...(push ?? [])]);
  const requestField = changes.includes("request") ? fieldHolding(PROBE.text, [send.body]) : undefined;
  const responseField = changes.includes("response") ? fieldHolding("SECOND", answers) : undefined;
  const [asked, told] = [requestField, responseField].map((name) => scrambled(name ?? "", seed)) as [
    string,
    string,
  ];
  const inResponse = (chunks: Chunk[]) => chunks.map((chunk) => renamedIn(chunk, responseField, told));

  // The longest word of the path, which the later turns' addresses have too.
  const words = new URL(send.url, "https://host").pathname.split("/").slice(-2);
  const word = words.reduce(
    (longest, next) => (/^[a-z][\w.-]*$/i.test(next) && next.length >= longest.length ? next : longest),
    "",
  );
  const moved = (url: string) =>
    changes.includes("endpoint")
      ? url.replace(new RegExp(`(?<!/)/${word}(?=[/?]|$)`), `/${scrambled(word, seed, 6)}`)
      : url;

  const { markup, channel } = standIn;
  const parts = Object.entries(markup).map(([name, html]) => [name, withNewNames(html, seed)]);
  return {
    ...standIn,
    markup: changes.includes("markup") ? Object.fromEntries(parts) : markup,
    channel: channel && {
      ...channel,
      url: moved(channel.url),
      opening: (decoy) => inResponse(channel.opening(decoy)),
    },
    read: (body) => standIn.read(renamedIn(body, requestField && asked, requestField ?? "")),
    exchanges(turn) {
      // The server draws the page's answer from this same turn.
      turn.pieces = piecesOf(reply(turn.text, "workshop.fill"));
      return standIn.exchanges(turn).map((request) => ({
        ...request,
        url: moved(request.url),
        body: renamedIn(request.body, requestField, asked),
        reply: request.reply && { ...request.reply, chunks: inResponse(request.reply.chunks) },
        push: request.push && inResponse(request.push),
      }));
    },
  };
}
