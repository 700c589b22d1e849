import { expect, onTestFinished, test, vi } from "vitest";
import { connect, failure, serveInTest, serverSettings } from "../../support/mcp-hub.ts";
import { followSignIn } from "../../support/mcp-identity.ts";
import { startOAuthServer } from "../../support/mcp-oauth.ts";
import { memoryStore } from "../../support/mcp-store.ts";

const NEEDS_SIGN_IN = { state: "failed", needs: "sign-in" };

async function start(options: Parameters<typeof startOAuthServer>[0] = {}) {
  const server = await startOAuthServer(options);
  onTestFinished(server.stop);
  const store = memoryStore();
  const launch = vi.fn(followSignIn.launch);
  const hasPermission = vi.fn(async (_url: string) => true);
  const deps = { store, hasPermission, identity: { ...followSignIn, launch } };
  const client = await connect(server.url, { headers: { "X-Team": "secret" } }, deps);
  return { server, launch, deps, stored: () => JSON.stringify([...store.values]), ...client };
}

async function signedIn() {
  const started = await start();
  expect(await started.hub.signIn("s")).toMatchObject({ state: "connected", signedIn: true });
  return started;
}

test("a window opens only for signIn, once for two clicks", async () => {
  const { server, hub, status, launch, call, text } = await start();
  expect(status).toMatchObject(NEEDS_SIGN_IN);
  await expect(call("count")).rejects.toMatchObject(failure("serverNeedsSignIn"));
  expect([launch.mock.calls, server.events]).toEqual([[], []]);

  await Promise.all([hub.signIn("s"), hub.signIn("s")]);
  expect(server.events).toEqual(["register", "authorize", "authorization_code"]);
  expect(await text("count")).toBe("1");
  expect(server.serviceHeaders).not.toContain("x-team");
});

test("calls at once share one refresh, and the new tokens outlast a restart", async () => {
  const { server, launch, deps, text } = await signedIn();
  server.accessTokens.clear();
  expect((await Promise.all([text("count"), text("count"), text("count")])).sort()).toEqual(["1", "2", "3"]);
  expect(server.events.slice(3)).toEqual(["refresh_token"]);

  server.accessTokens.clear();
  expect((await connect(server.url, {}, deps)).status).toMatchObject({ signedIn: true });
  expect(launch).toHaveBeenCalledOnce();
});

test("a refresh token that is refused asks for a new sign-in, without opening one", async () => {
  const { server, hub, launch, call, stored } = await signedIn();
  server.accessTokens.clear();
  server.refreshTokens.clear();
  await expect(call("count")).rejects.toMatchObject(failure("serverSignInExpired"));
  expect(hub.status("s")).toMatchObject(NEEDS_SIGN_IN);
  expect(stored()).not.toContain("refresh-");
  expect(launch).toHaveBeenCalledOnce();
});

test("a service that is down for a while costs no sign-in", async () => {
  const { server, call, text } = await signedIn();
  server.accessTokens.clear();
  server.serviceDown = true;
  await expect(call("count")).rejects.toMatchObject(failure("serverSignInServiceDown"));
  server.serviceDown = false;
  expect(await text("count")).toBe("1");
});

test("a further scope is asked for together with the earlier one", async () => {
  const { server, hub, call, text } = await signedIn();
  server.requiredScope = "write";
  await expect(call("count")).rejects.toMatchObject(failure("serverNeedsScope", "write"));
  await hub.signIn("s");
  expect([...server.accessTokens.values()].at(-1)).toBe("read write");
  expect(await text("count")).toBe("1");
});

test("signing out revokes and forgets both tokens", async () => {
  const { server, hub, stored } = await signedIn();
  expect(stored()).toMatch(/access-.*refresh-/);
  expect(await hub.signOut("s")).toMatchObject(NEEDS_SIGN_IN);
  expect([server.accessTokens.size, server.refreshTokens.size]).toEqual([0, 0]);
  expect(stored()).not.toMatch(/access-|refresh-/);
});

test("removing a server revokes its tokens", async () => {
  const { server, hub, stored } = await signedIn();
  await hub.configure([]);
  await vi.waitUntil(() => server.accessTokens.size + server.refreshTokens.size === 0, 20_000);
  expect(stored()).toBe("[]");
});

test.each(["while running", "between starts"])("a URL changed %s gets no token", async (when) => {
  const { hub, deps, stored } = await signedIn();
  const sent: unknown[] = [];
  const other = await serveInTest((request, response) => {
    sent.push(request.headers.authorization);
    response.writeHead(401).end();
  });
  if (when === "between starts") await connect(other.url, {}, deps);
  else await hub.configure([serverSettings(other.url)]).then(() => hub.discover("s"));
  expect(new Set(sent)).toEqual(new Set([undefined]));
  expect(stored()).not.toMatch(/access-|refresh-/);
});

const answerWith = (change: (query: URLSearchParams) => void) => async (url: string) => {
  const back = new URL(await followSignIn.launch(url));
  change(back.searchParams);
  return back.href;
};

test.each([
  ["a closed window", () => Promise.reject(new Error("closed")), "serverSignInClosed"],
  ["a denial", answerWith((query) => query.delete("code")), "serverSignInDenied"],
  ["another flow's answer", answerWith((query) => query.set("state", "x")), "serverSignInMismatch"],
  [
    "another issuer's answer",
    answerWith((query) => query.set("iss", "http://127.0.0.1/x")),
    "serverSignInFailed",
  ],
])("%s gets no token, and the user can try again", async (_, window, key) => {
  const { server, hub, launch } = await start();
  launch.mockImplementationOnce(window);
  expect(await hub.signIn("s")).toMatchObject({ ...NEEDS_SIGN_IN, cause: { key } });
  expect(server.accessTokens.size).toBe(0);
  expect(await hub.signIn("s")).toMatchObject({ signedIn: true });
});

test.each([
  [{ registration_endpoint: undefined }, "serverHasNoRegistration"],
  [{ code_challenge_methods_supported: undefined }, "serverNoPkce"],
  [{ code_challenge_methods_supported: ["plain"] }, "serverNoPkce"],
  [{ authorization_endpoint: "http://sign-in.invalid/authorize" }, "serverSignInInsecure"],
  [{ issuer: "https://other.invalid" }, "serverSignInFailed"],
])("a service with %o opens no window", async (metadata, key) => {
  const { hub, launch } = await start({ metadata });
  launch.mockRejectedValue(new Error("No window may open"));
  expect(await hub.signIn("s")).toMatchObject({ cause: { key } });
  expect(launch).not.toHaveBeenCalled();
});

test("a server that wants a token but has no sign-in says so", async () => {
  const { url } = await serveInTest((_, response) => response.writeHead(401).end());
  const { hub } = await connect(url);
  expect(await hub.signIn("s")).toMatchObject({ cause: { key: "serverHasNoSignIn" } });
});

test("a service that is out of reach without permission names its own origin", async () => {
  const { server, hub, deps } = await start();
  await server.stopService();
  deps.hasPermission.mockImplementation(async (url) => url === server.url);
  expect(await hub.signIn("s")).toMatchObject({ needs: "permission", origin: server.serviceOrigin });
});

test("a refused registration gives its reason and the redirect URL, and the user's own client then signs in", async () => {
  const { server, hub } = await start({ refusal: "Only listed apps" });
  expect(await hub.signIn("s")).toMatchObject({
    cause: {
      key: "serverRefusesRegistration",
      args: ["HTTP 400: Only listed apps", followSignIn.redirectUrl],
    },
  });
  server.redirectUris.set("mine", [followSignIn.redirectUrl]);
  await hub.configure([serverSettings(server.url, { oauthClient: { id: "mine", secret: "" } })]);
  expect(await hub.signIn("s")).toMatchObject({ signedIn: true });
});
