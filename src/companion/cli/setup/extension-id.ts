import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { FIREFOX_ID } from "../../../core/local/names.ts";
import type { Installation } from "../../host/installation.ts";
import type { BrowserKind } from "../browser/products.ts";

/** Chromium's id for an unpacked extension: the start of its path's hash, in the letters a to p. */
export function unpackedId(path: string, platform: NodeJS.Platform): string {
  const bytes =
    platform === "win32"
      ? Buffer.from(
          path.replace(/^[a-z]:/, (drive) => drive.toUpperCase()),
          "utf16le",
        )
      : Buffer.from(path);
  const digits = createHash("sha256").update(bytes).digest("hex").slice(0, 32);
  return digits.replace(/./g, (digit) => String.fromCharCode(97 + Number.parseInt(digit, 16)));
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** The extensions that may start the companion. */
export function allowedIds(
  kind: BrowserKind,
  { extensionFolder, extensionIds }: Installation,
  platform: NodeJS.Platform,
): string[] {
  const given = extensionIds.filter((id) => /^[a-p]{32}$/.test(id) === (kind === "chrome"));
  if (kind === "firefox") return [...new Set([FIREFOX_ID, ...given])];
  const folder = join(extensionFolder, kind);
  // Elsewhere the browser resolves links first.
  const paths = platform === "win32" ? [folder, realPathOf(folder)] : [realPathOf(folder)];
  return [...new Set([...paths.map((path) => unpackedId(path, platform)), ...given])];
}
