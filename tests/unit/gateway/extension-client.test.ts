import { expect, test } from "vitest";
import { gatewayServerUrl } from "../../../src/core/mcp/pairing.ts";
import { AUTHORIZATION, gatewayWith, probe, SOON } from "../../support/gateway.ts";
import { connect } from "../../support/mcp-hub.ts";

async function pair() {
  const gateway = await gatewayWith({ servers: { probe: probe() } });
  return {
    gateway,
    ...(await connect(gatewayServerUrl(gateway.origin, "probe"), { headers: AUTHORIZATION })),
  };
}

test("the extension's client gets a form, new tools and a cancellation through the gateway", async () => {
  const { text, toolNames } = await pair();
  const onForm = async ({ message }) => ({ action: "accept" as const, content: { word: `${message}!` } });
  expect(await text("ask", { messages: ["a", "b"] }, { onForm })).toBe('["a!","b!"]');

  await text("grow");
  await expect.poll(toolNames, SOON).toContain("grown");

  const stop = new AbortController();
  const waiting = text("wait", {}, { signal: stop.signal });
  await expect.poll(() => text("status"), SOON).toContain('"waiting":1');
  stop.abort();
  await expect(waiting).rejects.toThrow();
  await expect.poll(() => text("status"), SOON).toContain('"cancelled":1');
});

test("its next call works after the server crashes, and after the gateway restarts", async () => {
  const { gateway, text } = await pair();
  await expect(text("crash")).rejects.toThrow("the disk is on fire");
  expect(await text("status")).toContain("pid");

  await gateway.close();
  await gatewayWith({ servers: { probe: probe() }, port: Number(new URL(gateway.origin).port) });
  expect(await text("status")).toContain("pid");
});
