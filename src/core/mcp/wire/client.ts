import { Client, type JSONRPCResponse } from "@modelcontextprotocol/client";
import { version } from "../../../../package.json";

/** The key under which a page of `tools/list` arrives, as the server sent it. */
export const RAW_TOOLS = "chat-plus/tools";

export const PROBE_TIMEOUT_MS = 10_000;

export class ChatPlusClient extends Client {
  constructor(probe: boolean) {
    super(
      { name: "chat-plus", title: "Chat Plus", version },
      {
        capabilities: { elicitation: { form: {} } },
        versionNegotiation: probe ? { mode: "auto", probe: { timeoutMs: PROBE_TIMEOUT_MS } } : undefined,
      },
    );
  }

  /** In a resumed session, an earlier request with the same id could still be answered. */
  avoidEarlierRequestIds(): void {
    Reflect.set(this, "_requestMessageId", Math.floor(2 ** 20 + Math.random() * 2 ** 30));
  }

  /** The SDK refuses a whole list for one malformed tool, so the list is moved out of its sight. */
  protected override _onresponse(response: JSONRPCResponse): void {
    if ("result" in response && Array.isArray(response.result.tools)) {
      response.result = { ...response.result, tools: [], [RAW_TOOLS]: response.result.tools };
    }
    super._onresponse(response);
  }
}
