import { ProtocolError, SdkError, SdkErrorCode, SdkHttpError } from "@modelcontextprotocol/client";
import { type Notice, NoticeError, notice } from "../i18n/notice.ts";
import { readRelayedFailure } from "./relayed.ts";

/** Notices from this folder reach the model and so the chat site. None may hold a URL or a header's value. */
export class ServerFailure extends NoticeError {
  readonly facts: FailureFacts;

  constructor(cause: Notice, facts: FailureFacts) {
    super(cause);
    this.facts = facts;
  }
}

interface FailureFacts {
  /**
   * - `refused`: turned away, so the request did not run.
   * - `redirected`: the same, by a redirect.
   * - `unreachable`: the network failed, which browsers do not tell apart from failing after the send.
   * - `lost`: sent, and no usable answer came.
   * - `answered`: the server replied with an error of its own.
   * - `limit`: we gave the request up at one of our limits.
   */
  kind: "refused" | "redirected" | "unreachable" | "lost" | "answered" | "limit";
  status?: number;
  needs?: "sign-in" | "permission";
  origin?: string;
  /** The gateway reports it, of a server that it relays. */
  relayed?: boolean;
}

const MAX_QUOTE_LENGTH = 2000;

export function quote(text: string, maxLength: number = MAX_QUOTE_LENGTH): string {
  const trimmed = text.trim();
  return trimmed.length > maxLength ? `${trimmed.slice(0, maxLength)}…` : trimmed;
}

/** The gateway ends its messages with a server's stderr, whose last lines say most. */
function quoteBothEnds(text: string): string {
  if (text.length <= MAX_QUOTE_LENGTH) return text.trim();
  return `${quote(text, MAX_QUOTE_LENGTH / 4)}\n${text.slice(-MAX_QUOTE_LENGTH * 0.75).trim()}`;
}

export function missingPermission(url: string): ServerFailure {
  const { origin, hostname } = new URL(url);
  return new ServerFailure(notice("serverNeedsPermission", hostname), {
    kind: "refused",
    needs: "permission",
    origin,
  });
}

export function connectionLost(): ServerFailure {
  return new ServerFailure(notice("serverConnectionLost"), { kind: "lost" });
}

/** Sorts whatever the SDK threw. It wraps our own failures as the `cause` of its errors. */
export function toFailure(error: unknown): ServerFailure {
  for (let inner = error; inner instanceof Error; inner = inner.cause) {
    if (inner instanceof ServerFailure) return inner;
  }
  if (error instanceof ProtocolError) {
    const relayed = readRelayedFailure(error.data);
    if (relayed)
      return new ServerFailure(relayed.cause, {
        kind: "answered",
        relayed: true,
        ...(relayed.needsSignIn && { needs: "sign-in" }),
      });
    const cause = notice("serverError", error.code, quoteBothEnds(error.message));
    return new ServerFailure(cause, { kind: "answered", status: error.code });
  }
  if (error instanceof SdkHttpError && error.status === 400) {
    return new ServerFailure(notice("serverBadRequest", "HTTP 400"), { kind: "refused", status: 400 });
  }
  if (error instanceof SdkError && error.code === SdkErrorCode.ConnectionClosed) return connectionLost();
  // A body that breaks off fails as a TypeError, as does fetch itself.
  if (error instanceof TypeError) return connectionLost();
  // A parser's message quotes the body, which for a wrong address may be anyone's.
  const detail = error instanceof Error && error.name !== "SyntaxError" ? error.message : "not JSON";
  return new ServerFailure(notice("serverNotMcp", quote(detail.replace(/\s+/g, " "), 200)), { kind: "lost" });
}
