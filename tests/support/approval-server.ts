import { writeBackup } from "../../src/core/settings/backup/format.ts";
import {
  DEFAULT_SELECTION,
  DEFAULT_SERVER,
  DEFAULT_SETTINGS,
  DEFAULT_SITE,
} from "../../src/core/settings/defaults.ts";
import { playgroundAdapter } from "./chat.ts";
import { serve } from "./mcp-http.ts";
import { olderServer, overJson } from "./mcp-scripted.ts";

const taking = (...names: string[]) => ({
  type: "object",
  properties: Object.fromEntries(names.map((name) => [name, {}])),
});

export type ApprovalServer = Awaited<ReturnType<typeof startApprovalServer>>;

/** Tools that only write down their arguments, and whose marks a test can change. `hang` never answers. */
export async function startApprovalServer() {
  const calls: any[] = [];
  const tools: any[] = [
    { name: "write", inputSchema: taking("path", "content") },
    { name: "edit", inputSchema: taking("path", "edits", "id") },
    { name: "run", inputSchema: taking("command", "cwd") },
    { name: "anything", inputSchema: { type: "object" } },
    { name: "hang", inputSchema: taking("path") },
    { name: "fetch", inputSchema: taking("url"), annotations: { readOnlyHint: true, openWorldHint: true } },
  ];
  const script = olderServer("2025-06-18", {
    "tools/list": () => ({ tools }),
    "tools/call": ({ name, arguments: args }) => {
      calls.push(args);
      return name === "hang" ? undefined : { content: [{ type: "text", text: "fine" }] };
    },
  });
  const running = await serve(overJson(script));
  return {
    ...running,
    tools,
    calls,
    /** The path, command or URL of each call since the last look. */
    taken: () => calls.splice(0).map(({ path, command, url }) => path ?? command ?? url),
    /** Sets up the playground's site with these tools as `tools.demo`. */
    backup: ({ site = {}, ...general }: any = {}) =>
      JSON.parse(
        writeBackup(
          {
            ...DEFAULT_SETTINGS,
            loop: { ...DEFAULT_SETTINGS.loop, delaySeconds: 0 },
            servers: [{ ...DEFAULT_SERVER, id: "demo", name: "demo", alias: "demo", url: running.url }],
            sites: {
              "127.0.0.1": {
                ...DEFAULT_SITE,
                script: playgroundAdapter,
                defaults: { ...DEFAULT_SELECTION, active: true },
                ...site,
              },
            },
            ...general,
          },
          true,
        ),
      ),
  };
}
