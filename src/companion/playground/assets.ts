import script from "./page/main.tsx?script";
import style from "./page/style.css?inline";

export interface Asset {
  type: string;
  body: string;
}

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">
<rect width="32" height="32" rx="9" fill="#0f766e"/>
<path fill="#fff" d="M11 9h10a4 4 0 0 1 4 4v4a4 4 0 0 1-4 4h-6l-5 4v-4.1A4 4 0 0 1 7 17v-4a4 4 0 0 1 4-4Z"/>
</svg>`;

const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Playground</title>
<link rel="icon" href="/icon.svg">
<link rel="stylesheet" href="/style.css">
<script defer src="/page.js"></script>
<div id="app"></div>
</html>`;

const FILES = new Map<string, Asset>([
  ["/page.js", { type: "text/javascript", body: script }],
  ["/style.css", { type: "text/css", body: style }],
  ["/icon.svg", { type: "image/svg+xml", body: ICON }],
]);

export function findAsset(path: string): Asset | undefined {
  return /^\/(?:c\/[\w-]+)?$/.test(path) ? { type: "text/html", body: HTML } : FILES.get(path);
}
