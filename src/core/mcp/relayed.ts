// What the gateway and the extension say to each other about a server that the gateway relays from a URL.
import * as z from "zod";
import english from "../i18n/en/servers.json" with { type: "json" };
import type { MessageKey, Notice } from "../i18n/notice.ts";

/** The key in an error's `data`, and among the `experimental` capabilities. */
export const RELAY_KEY = "chat-plus/relay";
/** Follows the server's own path at the gateway. */
export const SIGN_IN_PATH = "/sign-in";
/** What to register with a service, for a server that the gateway relays. */
export const RELAY_REDIRECT_URL = "http://127.0.0.1:18765/callback";

/** One of the notices about servers. */
export const causeSchema = z.object({
  key: z.custom<MessageKey>((key) => typeof key === "string" && Object.hasOwn(english, key)),
  args: z.array(z.string()),
});

const failureSchema = z.object({ cause: causeSchema, needsSignIn: z.boolean() });
export type RelayedFailure = z.infer<typeof failureSchema>;

export function readRelayedFailure(data: unknown): RelayedFailure | undefined {
  return z.object({ [RELAY_KEY]: failureSchema }).safeParse(data).data?.[RELAY_KEY];
}

export const signInRequestSchema = z.object({
  /** Where the browser is sent when it is over. Without one, it is shown a line of text. */
  returnUrl: z.url({ protocol: /^https?$/ }).optional(),
  client: z.object({ clientId: z.string().min(1), clientSecret: z.string().optional() }).optional(),
});
export type SignInRequest = z.infer<typeof signInRequestSchema>;

export const signInAnswerSchema = z.object({ url: z.string().optional(), cause: causeSchema.optional() });
export type SignInAnswer = z.infer<typeof signInAnswerSchema>;

export function withOutcome(returnUrl: string, cause: Notice | undefined): string {
  const url = new URL(returnUrl);
  url.searchParams.set("outcome", JSON.stringify({ cause }));
  return url.href;
}

export function readOutcome(returnedUrl: string): Notice | undefined {
  return signInAnswerSchema.parse(JSON.parse(new URL(returnedUrl).searchParams.get("outcome") ?? "")).cause;
}
