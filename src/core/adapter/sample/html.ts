import type { Snapshot } from "../wire.ts";
import { MARKS } from "./marks.ts";
import type { Scrubber } from "./scrubber.ts";
import { looksRandom } from "./secret-names.ts";

const VOID_TAGS = new Set("area base br col embed hr img input link meta source track wbr".split(" "));
const DROPPED_TAGS = new Set(["script", "style", "noscript", "template", "iframe", "meta", "link"]);
const DROPPED_ATTRIBUTE = /^(?:on|data-chat-plus|(?:nonce|srcdoc|srcset|value)$)|[^\w:.-]/;
const URL_ATTRIBUTE = /^(?:href|src|action|poster|formaction)$|url$/;
/** Enough of an icon's outline for a selector that tells buttons apart by it. */
const PATH_CHARACTERS = 60;

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function attributeValue(name: string, value: string, scrubber: Scrubber): string {
  if (name === "d") return value.slice(0, PATH_CHARACTERS);
  if (name === "style") return value.replace(/url\([^)]*\)?/g, "url()");
  if (URL_ATTRIBUTE.test(name)) return value.startsWith("data:") ? "data:," : scrubber.url(value);
  // A long random value in a data attribute may be anything; a class or an id is what selectors use.
  if (name.startsWith("data-") && looksRandom(value) && !/id$/.test(name))
    return scrubber.field("secret", value);
  return scrubber.text(scrubber.field(name, value));
}

export function textIn({ nodes }: Snapshot): string {
  return nodes.map(({ text }) => text ?? "").join("");
}

/** The snapshot as markup, without scripts, handlers, field values or secrets. */
export function writeHtml({ nodes }: Snapshot, scrubber: Scrubber): string {
  const children = nodes.map((): number[] => []);
  for (const [id, { parent }] of nodes.entries()) if (parent < id) children[parent]?.push(id);
  const inShadow = (id: number): boolean => nodes[id]?.attributes?.[MARKS.shadow] !== undefined;

  function inside(id: number): string {
    const all = children[id] ?? [];
    const shadow = all.filter(inShadow).map(write).join("");
    const light = all.filter((child) => !inShadow(child)).map(write);
    return [shadow && `<template shadowrootmode='open'>${shadow}</template>`, ...light].join("");
  }

  function write(id: number): string {
    const { tag, attributes = {}, text = "" } = nodes[id] ?? {};
    const name = tag?.toLowerCase();
    if (name === undefined) return escaped(scrubber.text(text));
    if (DROPPED_TAGS.has(name)) return "";
    if (attributes.name && attributes.value) scrubber.learn(attributes.name, attributes.value);
    const written = Object.entries(attributes)
      .filter(([key]) => !DROPPED_ATTRIBUTE.test(key) && key !== MARKS.shadow)
      // Single quotes, since the markup is read inside JSON.
      .map(
        ([key, value]) =>
          ` ${key}='${escaped(attributeValue(key, value, scrubber)).replaceAll("'", "&#39;")}'`,
      );
    return `<${name}${written.join("")}>${VOID_TAGS.has(name) ? "" : `${inside(id)}</${name}>`}`;
  }
  return inside(0);
}
