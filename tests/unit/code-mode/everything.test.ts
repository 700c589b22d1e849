import { afterAll, describe, expect, it } from "vitest";
import { connect } from "../../support/mcp-hub.ts";
import { startEverythingServer } from "../../support/mcp-servers.ts";
import { useRunner } from "./harness.ts";

const { run } = useRunner();
const everything = await startEverythingServer();
afterAll(() => everything.stop());

async function runOnServer(code) {
  const { hub } = await connect(everything.url);
  return run(code, {
    manifest: hub.manifest(),
    callTool: ({ server, tool, args, signal }) => {
      hub.checkArguments(tool, args);
      return hub.call(server.id, tool.name, args, { signal });
    },
    listResources: (server, signal) => hub.listResources(server.id, signal),
    readResource: (server, uri, signal) => hub.readResource(server.id, uri, signal),
  });
}

describe("with the official everything server, a block", () => {
  it("prints a structured result once", async () => {
    const { text } = await runOnServer("tools.server.get_structured_content({ location: 'Chicago' })");
    expect(Object.keys(JSON.parse(text))).toEqual(["temperature", "conditions", "humidity"]);
  });

  it("describes an image, and hands it to the card", async () => {
    const { text, media } = await runOnServer("tools.server.get_tiny_image()");
    expect(text).toContain(
      `[file image.png, image/png, ${Buffer.from(media[0].data, "base64").length} bytes`,
    );
  });

  it("gets the signature for a missing argument", async () => {
    const { text } = await runOnServer("tools.server.get_sum({ a: 1 })");
    expect(text).toContain("Signature: tools.server.get_sum(args: { a: number; b: number })");
  });

  it("reads resources in the shapes that the guide promises", async () => {
    const { text } = await runOnServer(`
      const { resources: [first], resourceTemplates } = await resources.list("server");
      const { contents } = await resources.read("server", first.uri);
      return [resourceTemplates.length > 0, contents[0].uri === first.uri];`);
    expect(text).toBe("[true,true]");
  });
});
