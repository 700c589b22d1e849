import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openBackend } from "../../../src/companion/gateway/backend/open.ts";
import type { GatewayEntry } from "../../../src/companion/gateway/config/entry.ts";
import { startListener } from "../../../src/companion/gateway/listener.ts";
import { RELAY_REDIRECT_URL } from "../../../src/core/mcp/relayed.ts";
import {
  AUTHORIZATION,
  connect as connectClient,
  gatewayWith,
  KINDS,
  SOON,
  scratch,
  TOKEN,
} from "../../support/gateway.ts";
import { connect, failure, serveInTest } from "../../support/mcp-hub.ts";
import { followSignIn } from "../../support/mcp-identity.ts";
import { startOAuthServer } from "../../support/mcp-oauth.ts";
import { startEverythingServer } from "../../support/mcp-servers.ts";
import { ERAS, Workshop } from "../../support/mcp-workshop.ts";

const entryFor = (url: string, more = {}): GatewayEntry => ({ url, transport: "auto", headers: {}, ...more });

async function followAll(url: string): Promise<string> {
  return url.startsWith(followSignIn.redirectUrl) ? url : followAll(await followSignIn.launch(url));
}

async function relay(entry: GatewayEntry, stateFolder = scratch(), settings = {}) {
  const gateway = await gatewayWith({ servers: { r: entry }, stateFolder });
  const launch = vi.fn(followAll);
  const deps = { identity: { ...followSignIn, launch } };
  const client = await connect(
    `${gateway.origin}/api/v2/mcp/r`,
    { headers: AUTHORIZATION, ...settings },
    deps,
  );
  return { gateway, launch, ...client };
}

async function oauthServer(options = {}) {
  const server = await startOAuthServer(options);
  onTestFinished(server.stop);
  return server;
}

test.each(ERAS)(
  "a %s server gets its own headers, and neither an Origin nor the gateway's token",
  async (era) => {
    const workshop = new Workshop(era);
    const seen = new Set<string>();
    const server = await serveInTest((request, response) => {
      seen.add(`${request.headers.origin} ${request.headers.authorization}`);
      return workshop.handle(request, response);
    });
    const { gateway, text } = await relay(
      entryFor(server.url, { headers: { Authorization: "Bearer theirs" } }),
    );
    expect(await text("count")).toBe("1");
    for (const kind of KINDS) {
      expect(await (await connectClient(gateway, "r", { kind })).text("route", { region: "苏州" })).toBe(
        "苏州",
      );
    }
    expect([...seen]).toEqual(["undefined Bearer theirs"]);
  },
);

test("prompts, resources, progress and forms pass, over SSE too, and excluded tools do not", async () => {
  const server = await startEverythingServer("sse");
  onTestFinished(server.stop);
  const { hub, call, text, toolNames } = await relay(entryFor(server.url, { excludeTools: ["get-env"] }));
  const { signal } = new AbortController();
  expect(hub.manifest()[0]?.instructions).toContain("Everything");
  expect(await hub.listPrompts("s", signal)).not.toEqual([]);
  expect((await hub.listResources("s", signal)).resources).not.toEqual([]);
  const onProgress = vi.fn();
  await call("trigger-long-running-operation", { duration: 0.2, steps: 2 }, { onProgress });
  expect(onProgress).toHaveBeenCalled();
  await expect.poll(toolNames, SOON).toContain("trigger-elicitation-request");
  const onForm = async () => ({ action: "accept", content: { name: "Ada" } }) as const;
  expect(await text("trigger-elicitation-request", {}, { onForm })).toContain("Ada");
  expect(toolNames()).not.toContain("get-env");
  await expect(call("get-env")).rejects.toThrow("switched off");
});

test("the gateway signs in on loopback, keeps and renews its tokens, and signs out", async () => {
  const server = await oauthServer();
  const state = scratch();
  const first = await relay(entryFor(server.url), state);
  expect(first.status).toMatchObject({ needs: "sign-in", cause: { key: "serverNeedsSignIn" } });
  expect(server.events).toEqual([]);
  expect(await first.hub.signIn("s")).toMatchObject({ state: "connected", signedIn: true });
  expect(await first.text("count")).toBe("1");
  const files = readdirSync(join(state, "sign-ins"));
  expect(files.map((file) => statSync(join(state, "sign-ins", file)).mode & 0o777)).toEqual([0o600]);
  await first.gateway.close();

  server.accessTokens.clear();
  const { hub, text, call, launch } = await relay(entryFor(server.url), state);
  expect(await text("count")).toBe("1");
  expect(launch).not.toHaveBeenCalled();
  server.requiredScope = "write";
  await expect(call("count")).rejects.toMatchObject(failure("serverNeedsScope", "write"));
  expect(hub.status("s")).toMatchObject({ needs: "sign-in" });
  await hub.signIn("s");
  expect(await text("count")).toBe("1");
  expect(await hub.signOut("s")).toMatchObject({ needs: "sign-in" });
  expect(server.events.slice(-2)).toEqual(["revoke", "revoke"]);
});

test("a closed window and a stray request spoil no later sign-in", async () => {
  const { hub, launch } = await relay(entryFor((await oauthServer()).url));
  launch.mockRejectedValueOnce(new Error("closed"));
  expect(await hub.signIn("s")).toMatchObject({ needs: "sign-in", cause: { key: "serverSignInClosed" } });
  launch.mockImplementationOnce(async (url) => {
    expect((await fetch(new URL("/callback?code=x&state=y", url))).status).toBe(400);
    return followAll(url);
  });
  expect(await hub.signIn("s")).toMatchObject({ signedIn: true });
});

test("a service without registration is told the redirect URL, and takes the user's own client", async () => {
  const server = await oauthServer({ metadata: { registration_endpoint: undefined } });
  const without = await relay(entryFor(server.url));
  expect(await without.hub.signIn("s")).toMatchObject({
    cause: { key: "serverHasNoRegistration", args: [RELAY_REDIRECT_URL] },
  });
  server.redirectUris.set("mine", [RELAY_REDIRECT_URL]);
  const { hub } = await relay(entryFor(server.url), scratch(), { oauthClient: { id: "mine", secret: "" } });
  expect(await hub.signIn("s")).toMatchObject({ signedIn: true });
});

test("a server that is down says so, and a call that breaks off is not repeated", async () => {
  const workshop = new Workshop("2025-11-25");
  let breaks = 0;
  let breaking = false;
  const server = await serveInTest((request, response) => {
    if (!breaking || request.method !== "POST") return workshop.handle(request, response);
    breaking = false;
    breaks++;
    return response.writeHead(502).end();
  });
  const { hub, call, text } = await relay(entryFor(server.url));
  breaking = true;
  await expect(call("count")).rejects.toMatchObject(failure("serverOutcomeUnknownStatus", "502"));
  expect([breaks, await text("count")]).toEqual([1, "1"]);
  await server.stop();
  expect(await hub.discover("s")).toMatchObject({ cause: { key: "serverUnreachable" } });
});

test("an entry with its own address says so, and does not wait for itself", async () => {
  const listener = await startListener({ port: 0, token: TOKEN, log() {} });
  onTestFinished(listener.close);
  const url = `${listener.origin}/api/v2/mcp/r`;
  listener.serve(
    "r",
    openBackend("r", entryFor(url, { headers: AUTHORIZATION }), { log() {}, stateFolder: scratch() }),
  );
  const { status } = await connect(url, { headers: AUTHORIZATION });
  expect(status).toMatchObject({ cause: { args: [expect.stringContaining("the gateway's own")] } });
});
