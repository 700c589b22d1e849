import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { toNodeHandler } from "@modelcontextprotocol/node";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { packagePath } from "../src/companion/cli/package-root.ts";
import { wrapBlock } from "../src/core/protocol/write.ts";

const PAGE = `<!doctype html><meta charset="utf-8"><style>main { height: 80vh; overflow: auto } p { white-space: pre-wrap }</style>
<main></main><form><textarea></textarea><button type="submit">Send</button></form>
<script type="module">${readFileSync(packagePath("bench", "page.js"), "utf8")}</script>`;

/** What the model does next: `steps` answers with a block, then one of `chunks` chunks. */
export interface Plan {
  steps: number;
  chunks: number;
  chunkMs: number;
}

export interface Site {
  origin: string;
  plan: Plan;
  /** Milliseconds from each block's last byte to the next request. */
  latencies: number[];
  close(): void;
}

function toolServer(): McpServer {
  const server = new McpServer({ name: "bench", version: "1" });
  const about = { description: "Answers at once.", annotations: { readOnlyHint: true } };
  server.registerTool("ping", about, () => ({ content: [{ type: "text", text: "pong" }] }));
  return server;
}

function event(content: string, finish: string | null = null): string {
  return `data: ${JSON.stringify({ choices: [{ index: 0, delta: { content }, finish_reason: finish }] })}\n\n`;
}

/** The chat page, its model and a real MCP server, on one loopback port. */
export async function startSite(): Promise<Site> {
  const mcp = toNodeHandler(createMcpHandler(toolServer));
  let blockEndedAt: number | null = null;

  async function answer(response: ServerResponse): Promise<void> {
    if (blockEndedAt !== null) site.latencies.push(performance.now() - blockEndedAt);
    response.writeHead(200, { "content-type": "text/event-stream" });
    const { chunks, chunkMs } = site.plan;
    const isStep = site.plan.steps-- > 0;
    if (isStep) {
      response.write(event(`Calling.\n\n${wrapBlock("codeMode", "return tools.bench.ping()")}`));
      await sleep(chunkMs);
    }
    for (let chunk = 1; !isStep && chunk <= chunks; chunk++) {
      response.write(event(chunk % 60 === 0 ? "end.\n\n" : "word "));
      await sleep(chunkMs);
    }
    response.end(`${event("", "stop")}data: [DONE]\n\n`);
    blockEndedAt = isStep ? performance.now() : null;
  }

  const server = createServer((request, response) => {
    if (request.url === "/mcp") void mcp(request, response);
    else if (request.url === "/v1/chat/completions") void answer(response);
    else if (request.url === "/other") response.end("{}");
    else response.setHeader("content-type", "text/html").end(PAGE);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site: Site = {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    plan: { steps: 0, chunks: 0, chunkMs: 0 },
    latencies: [],
    close: () => server.close().closeAllConnections(),
  };
  return site;
}
