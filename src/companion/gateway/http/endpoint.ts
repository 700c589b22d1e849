import { isJSONRPCRequest, type JSONRPCErrorResponse, ProtocolErrorCode } from "@modelcontextprotocol/server";
import { messageOf } from "../log.ts";
import { relayedDataOf } from "../remote/errors.ts";

export interface Incoming {
  request: Request;
  /** The parsed JSON of a POST. */
  body: unknown;
  /** Settles when the response has been sent in full, or the client has gone. */
  over: Promise<void>;
}

export interface Endpoint {
  serve(incoming: Incoming): Promise<Response>;
  close(): Promise<void>;
}

/** Often enough for Chrome, which stops an extension that has waited 30 s for a response. */
export const KEEP_ALIVE_MS = 15_000;

const SERVER_ERROR = -32000;

export function refusal(status: number, message: string, headers?: Record<string, string>): Response {
  return Response.json(
    { jsonrpc: "2.0", id: null, error: { code: SERVER_ERROR, message } },
    { status, headers },
  );
}

/** Clients show the message of a JSON-RPC error, but often only the status of an HTTP one. */
export function failureOf(body: unknown, error: unknown): JSONRPCErrorResponse | undefined {
  if (!isJSONRPCRequest(body)) return undefined;
  return {
    jsonrpc: "2.0",
    id: body.id,
    error: { code: ProtocolErrorCode.InternalError, message: messageOf(error), data: relayedDataOf(error) },
  };
}
