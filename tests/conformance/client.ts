// Plays the user for one scenario: adds the server, clicks Sign in when asked to, and calls each tool.
import { translate } from "../../src/core/i18n/catalogues.ts";
import { NoticeError, noticeOf } from "../../src/core/i18n/notice.ts";
import { McpHub } from "../../src/core/mcp/hub.ts";
import { DEFAULT_SERVER } from "../../src/core/settings/defaults.ts";
import { followSignIn } from "../support/mcp-identity.ts";
import { memoryStore } from "../support/mcp-store.ts";

const MAX_SIGN_INS = 2;
const ARGUMENTS: Record<string, Record<string, unknown>> = { add_numbers: { a: 2, b: 3 } };

const context = JSON.parse(process.env.MCP_CONFORMANCE_CONTEXT ?? "{}");
const ownClient = context.client_id && { clientId: context.client_id, clientSecret: context.client_secret };

const hub = new McpHub({
  store: memoryStore(),
  hasPermission: async () => true,
  identity: followSignIn,
  onChange() {},
});

async function useEveryTool(): Promise<void> {
  const status = await hub.discover("s");
  if (status.state === "failed") throw new NoticeError(status.cause);
  for (const { name } of hub.manifest()[0]!.tools) {
    await hub.call("s", name, ARGUMENTS[name] ?? {}, {
      signal: new AbortController().signal,
      onForm: async () => ({ action: "accept", content: {} }),
    });
  }
}

await hub.configure([{ ...DEFAULT_SERVER, id: "s", name: "s", alias: "s", url: process.argv.at(-1)! }]);
for (let signIns = 0; ; signIns++) {
  try {
    await useEveryTool();
    break;
  } catch (error) {
    console.error(translate(noticeOf(error)));
    const status = hub.status("s");
    if (status.state !== "failed" || status.needs !== "sign-in" || signIns === MAX_SIGN_INS) process.exit(1);
    console.error(await hub.signIn("s", ownClient));
  }
}
await hub.close();
