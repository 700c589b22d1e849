import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import type { StandIn } from "./types.ts";

export const STRICT_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src https:; require-trusted-types-for 'script'; trusted-types 'none'";

export const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; max-width: 720px; margin: 24px auto; }
[data-slot="messages"] > * { display: block; margin: 12px 0; padding: 8px 12px; border: 1px solid #ddd; border-radius: 8px; }
[data-slot="text"], [data-slot="reasoning"] { display: block; }
[data-slot="reasoning"] { color: #888; font-size: 12px; }
[data-plain], [contenteditable] { white-space: pre-wrap; }
[contenteditable], textarea { display: block; box-sizing: border-box; width: 100%; height: 72px; overflow: auto; border: 1px solid #888; }
[contenteditable] p { margin: 0; }
[data-slot="button"] > * { display: inline-block; margin-top: 8px; padding: 4px 12px; border: 1px solid #888; }
[data-slot="tray"] img { width: 32px; height: 32px; }
svg { width: 12px; height: 12px; }
.invisible { visibility: hidden; position: absolute; }
.flex-col-reverse { display: flex; flex-direction: column-reverse; }
.cdk-visually-hidden { position: absolute; clip-path: inset(50%); }
`;

let script: Promise<string> | undefined;

export function pageScript() {
  script ??= build({
    entryPoints: [fileURLToPath(new URL("page/main.ts", import.meta.url))],
    bundle: true,
    write: false,
    minify: true,
    define: { "process.env.NODE_ENV": '"production"' },
  }).then(({ outputFiles }) => outputFiles[0]!.text);
  return script;
}

export function pageHtml({ markup: { page, ...parts }, channel, ...standIn }: StandIn) {
  const { menu = [], ...widget } = standIn.upload ?? {};
  const uploadParts = [...Object.entries(widget), ...menu.map((html, step) => [`menu-${step}`, html])].map(
    ([name, html]) => [`upload-${name}`, html],
  );
  const templates = Object.entries({ idle: "", ...parts, ...Object.fromEntries(uploadParts) }).map(
    ([name, html]) => `<template data-part="${name}">${html}</template>`,
  );
  return `<!doctype html><meta charset="utf-8"><title>Stand-in</title>
<link rel="icon" href="/stand-in/icon"><link rel="stylesheet" href="/stand-in/style.css">
<body>${page}${templates.join("")}
<script type="application/json" id="settings">${JSON.stringify({ ...standIn, channel })}</script>
<script src="/stand-in/page.js"></script>`;
}
