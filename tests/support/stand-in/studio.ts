import { toNodeHandler } from "@modelcontextprotocol/node";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import type { Session } from "../browser.ts";
import { serve } from "../mcp-http.ts";

/** 3,000 lines of about 50 characters. */
export const LONG_FILE = Array.from(
  { length: 3000 },
  (_, n) => `${"  ".repeat(n % 4)}const value${n} = compute("row ${n}", table); // 行`,
).join("\n");

export const PDF = Buffer.from("%PDF-1.4\n\0\xff report", "latin1");

/** An MCP server on the official SDK, whose screenshot is one that the browser under test has taken. */
export async function startStudio() {
  const annotations = { readOnlyHint: true };
  const taken = { png: Buffer.alloc(0) };
  function build() {
    const server = new McpServer({ name: "studio", version: "1.0.0" });
    server.registerTool("screenshot", { annotations }, () => ({
      content: [{ type: "image", mimeType: "image/png", data: taken.png.toString("base64") }],
    }));
    const resource = { uri: "file:///report.pdf", mimeType: "application/pdf", blob: PDF.toString("base64") };
    server.registerTool("report", { annotations }, () => ({ content: [{ type: "resource", resource }] }));
    server.registerTool("read", { annotations }, () => ({ content: [{ type: "text", text: LONG_FILE }] }));
    return server;
  }

  return {
    ...(await serve(toNodeHandler(createMcpHandler(build)))),
    taken,
    async takeScreenshot(session: Session) {
      const page = await session.newPage();
      await page.setContent(
        `<body style="background: conic-gradient(red, blue, lime, red)"><h1>A page 页面</h1>`,
      );
      taken.png = Buffer.from(await page.screenshot());
      await page.close();
    },
  };
}
