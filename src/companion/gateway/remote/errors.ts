import { ProtocolError, ProtocolErrorCode } from "@modelcontextprotocol/server";
import { translate } from "../../../core/i18n/catalogues.ts";
import { type Notice, NoticeError, notice } from "../../../core/i18n/notice.ts";
import { ServerFailure } from "../../../core/mcp/failure.ts";
import { RELAY_KEY, type RelayedFailure } from "../../../core/mcp/relayed.ts";

/** Says it in English for any client, and carries the notice for the extension. */
export class RelayedError extends Error {
  readonly code = ProtocolErrorCode.InternalError;
  readonly data: { [RELAY_KEY]: RelayedFailure };

  constructor(written: Notice, needsSignIn: boolean) {
    // The extension would take the first for news of the gateway itself.
    const cause = written.key === "serverNotRunning" ? notice("serverUnreachable") : written;
    super(translate(cause));
    this.data = { [RELAY_KEY]: { cause, needsSignIn } };
  }
}

/** A server's own error keeps its code and its words. */
export function toClientError(error: unknown): unknown {
  if (!(error instanceof NoticeError)) return error;
  const facts = error instanceof ServerFailure ? error.facts : undefined;
  if (facts?.kind === "answered" && facts.status)
    return new ProtocolError(facts.status, error.notice.args[1] ?? "");
  return new RelayedError(error.notice, facts?.needs === "sign-in");
}

/** The `data` of a RelayedError among an error's causes. */
export function relayedDataOf(error: unknown): RelayedError["data"] | undefined {
  if (error instanceof RelayedError) return error.data;
  return error instanceof Error ? relayedDataOf(error.cause) : undefined;
}
