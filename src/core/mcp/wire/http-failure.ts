import * as z from "zod";
import { type Notice, notice } from "../../i18n/notice.ts";
import { quote, ServerFailure } from "../failure.ts";

const errorBodySchema = z.union([
  z.object({ error_description: z.string().min(1) }).transform(({ error_description }) => error_description),
  z.object({ error: z.object({ message: z.string() }) }).transform(({ error }) => error.message),
  z.object({ message: z.string() }).transform(({ message }) => message),
  z.object({ error: z.string() }).transform(({ error }) => error),
]);

export function isLoopback({ hostname }: URL): boolean {
  return /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/.test(hostname);
}

export function isWebPage(response: Response): boolean {
  return /\bhtml\b/i.test(response.headers.get("content-type") ?? "");
}

/** What the body of a refusal says, unless it is a web page. */
export function reasonIn(text: string): string {
  if (/^\s*</.test(text)) return "";
  try {
    return quote(errorBodySchema.parse(JSON.parse(text)), 200);
  } catch {
    return quote(text, 200);
  }
}

export function summaryOf(status: number, explanation: string): string {
  return explanation === "" ? `HTTP ${status}` : `HTTP ${status}: ${explanation}`;
}

function causeOf(status: number, explanation: string, url: URL): Notice {
  const summary = summaryOf(status, explanation);
  if (status === 400 && /(invalid|disallowed|forbidden) origin|origin.*not allowed/i.test(explanation))
    return notice("serverForbidden", summary);
  if (status === 403) {
    // Local servers must check Origin, and many refuse an extension's without saying so.
    const onOrigin = /origin/i.test(explanation) || (explanation === "" && isLoopback(url));
    return onOrigin ? notice("serverRefusesOrigin") : notice("serverForbidden", summary);
  }
  if (status === 404 || status === 405) return notice("serverWrongAddress", summary);
  if (status === 413) return notice("serverRequestTooLarge");
  if (status === 429) return notice("serverRateLimited");
  return notice(status >= 500 ? "serverBroken" : "serverBadRequest", summary);
}

/** The cause and fix of an error status other than 401. */
export async function httpFailure(response: Response, url: URL): Promise<ServerFailure> {
  const { status } = response;
  const text = await response.text().catch(() => "");
  const cause = causeOf(status, isWebPage(response) ? "" : reasonIn(text), url);
  return new ServerFailure(cause, { kind: status >= 500 ? "lost" : "refused", status });
}

export function unreachable(url: URL): ServerFailure {
  const cause = notice(isLoopback(url) ? "serverNotRunning" : "serverUnreachable");
  return new ServerFailure(cause, { kind: "unreachable" });
}
