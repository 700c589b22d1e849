import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import {
  localhostAllowedHostnames,
  validateHostHeader,
  validateOriginHeader,
} from "@modelcontextprotocol/server";
import { refusal } from "./endpoint.ts";

/** Pages on localhost are web pages too. Extension ids differ between installs, so the token tells them apart. */
const ALLOWED_ORIGINS = ["chrome-extension://*", "moz-extension://*"];

/** Keeps web pages out, also those whose own host name has been pointed at this machine. */
export function refuseForeign({ host, origin }: IncomingHttpHeaders): Response | undefined {
  if (!validateHostHeader(host, localhostAllowedHostnames()).ok) {
    return refusal(403, `The gateway does not answer to the Host "${host}". Use 127.0.0.1 or localhost.`);
  }
  if (!validateOriginHeader(origin, ALLOWED_ORIGINS).ok) {
    return refusal(
      403,
      `Web pages may not use the gateway (Origin ${origin}). Use the extension or a local client.`,
    );
  }
  return undefined;
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

export function refuseWithoutToken(
  { authorization }: IncomingHttpHeaders,
  token: string,
): Response | undefined {
  const given = /^Bearer +(\S+)$/i.exec(authorization ?? "")?.[1];
  if (given !== undefined && timingSafeEqual(digest(given), digest(token))) return undefined;
  return refusal(
    401,
    `The gateway's token is ${given ? "wrong" : "missing"}. Paste its pairing link into Tools, ` +
      'or send the header "Authorization: Bearer <token>".',
    { "www-authenticate": 'Bearer realm="chat-plus gateway"' },
  );
}
