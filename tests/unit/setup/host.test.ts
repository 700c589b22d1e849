import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { checkSandbox } from "../../../src/companion/gateway/workspace/commands/sandbox.ts";
import { dial } from "../../../src/companion/host/control-line.ts";
import { currentRun } from "../../../src/companion/host/runs.ts";
import { runCli } from "../../support/cli.ts";
import { openBrowser } from "../../support/companion.ts";
import { official, SOON } from "../../support/gateway.ts";
import { type Home, makeHome } from "../../support/home.ts";
import { setUpFromPackage } from "../../support/package-copy.ts";

const program = (name: string, command: string, ...args: string[]) => ({
  name,
  command,
  args,
  env: {},
  enabled: true,
});

describe.runIf(process.platform === "linux")("the companion", { timeout: 180_000 }, () => {
  let home: Home;
  const config = () => home.at(".config/chat-plus");
  const cli = (...args: string[]) => runCli(args, { env: home.env });
  const allEnd = () => expect.poll(home.processes, SOON).toEqual([]);

  const setUpFromCache = (change: string, ...flags: string[]) =>
    setUpFromPackage(home, { change, flags, path: [home.at("notes/.venv/bin"), home.at("terminal-bin")] });

  beforeAll(async () => {
    home = makeHome({
      "notes/a.txt": "The key is under the mat.",
      "more/b.txt": "",
      ".config/chromium/Local State": "",
      ".profile": 'echo "Welcome back"; PATH="$HOME/login-bin:$PATH"',
    });
    expect(await cli("doctor")).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/not set up.*Fix: Run/s),
    });
    await setUpFromCache("", "--workspace", "notes");
  }, 180_000);
  afterAll(() => home.remove());

  test("two browsers share one gateway, which outlasts their hosts and an update, and ends with the last", async () => {
    const [first, second] = await Promise.all([openBrowser(home), openBrowser(home)]);
    expect(second.state().origin).toBe(first.state().origin);
    await expect.poll(home.gateways, SOON).toHaveLength(1);
    const running = home.gateways();

    for (const change of ["// 2", "// 3"]) await setUpFromCache(change, "--workspace", "more");
    expect(second.state()).toMatchObject({
      outdated: true,
      servers: [{ name: "workspace" }, { name: "workspace-more" }],
    });
    await first.ask("addEntries", [{ ...program("files", ""), ...official("filesystem", home.at("notes")) }]);
    await expect.poll(() => second.state().servers, SOON).toHaveLength(3);
    await second.connect("files");

    await first.quit();
    second.dropHost();
    await expect.poll(() => home.processes().filter(({ line }) => line.endsWith(" host")), SOON).toEqual([]);
    // Longer than the gateway waits for a caller that it does not know to be a browser.
    await new Promise((resolve) => setTimeout(resolve, 4000));
    const found = await (await second.connect("workspace")).callTool({
      name: "search",
      arguments: { pattern: "under the" },
    });
    expect(JSON.stringify(found)).toContain("a.txt");
    expect(home.gateways()).toEqual(running);
    await second.quit();
    await allEnd();

    const later = await openBrowser(home);
    expect(later.state().outdated).toBe(false);
    expect(later.keyOf("workspace")).toBe(first.keyOf("workspace"));
    expect(later.state().token).not.toBe(first.state().token);
  });

  test("commands are found on the terminal's PATH and the login shell's, never in a workspace, and fail with their stderr", async () => {
    for (const place of ["terminal", "login"])
      home.write(`${place}-bin/${place}-server`, `#!/bin/sh\necho "${place} needs a key" >&2`, 0o755);
    // A sandboxed command could have written this one.
    home.write("notes/.venv/bin/terminal-server", "#!/bin/sh\necho planted >&2", 0o755);
    const browser = await openBrowser(home);
    const keys = await browser.ask("addEntries", [
      program("terminal", "terminal-server"),
      program("login", "login-server"),
    ]);
    await expect(browser.connect("terminal")).rejects.toThrow("terminal needs a key");
    await expect(browser.connect("login")).rejects.toThrow("login needs a key");

    const renewed = { ...program("login", "login-server"), env: { KEY: "secret" } };
    const [same, other] = await browser.ask("addEntries", [
      renewed,
      program("login", "login-server", "--other"),
    ]);
    expect([same === keys[1], keys.includes(other!)]).toEqual([true, false]);
    expect(JSON.stringify(browser.state())).not.toContain("secret");
    expect(statSync(`${config()}/local-servers.json`).mode & 0o777).toBe(0o600);
    await expect(browser.ask("addEntries", [program("x", "login-server", "${UNSET}")])).rejects.toThrow(
      "UNSET",
    );
    for (const key of [...keys, other!]) await browser.ask("remove", { key });
  });

  test("neither the token nor a folder that holds the config opens the control line", async () => {
    const browser = await openBrowser(home);
    const { line } = (await currentRun(config()))!;
    expect(await dial({ ...line, key: browser.state().token })).toBeUndefined();

    await browser.ask("addFolder", { path: ' "~" ' });
    const { name, key, details } = browser.state().servers.at(-1)!;
    expect(details).toEqual([home.path]);
    const client = await browser.connect(name);
    const call = async (tool: string, args: object) =>
      JSON.stringify(await client.callTool({ name: tool, arguments: { ...args } }));
    const list = readFileSync(`${config()}/local-servers.json`, "utf8");
    expect(await call("read", { path: "notes/a.txt" })).toContain("under the mat");
    expect(await call("write", { path: ".config/chat-plus/local-servers.json", content: "" })).toContain(
      '"isError":true',
    );
    if (!(await checkSandbox())) {
      const command = "cat notes/a.txt .config/chat-plus/run-*; echo > .config/chat-plus/local-servers.json";
      const output = await call("run", { command });
      expect([output.includes("under the mat"), output.includes(line.key)]).toEqual([true, false]);
    }
    expect(readFileSync(`${config()}/local-servers.json`, "utf8")).toBe(list);
    await browser.ask("remove", { key });
  });

  test("doctor names each broken link, and a list that does not open is never overwritten", async () => {
    const browser = await openBrowser(home);
    expect(await cli("doctor")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/ok +Gateway.*ok +workspace /s),
    });

    await browser.ask("addEntries", [program("python", "no-such-uvx")]);
    rmSync(home.at("more"), { recursive: true });
    const { code, stdout } = await cli("doctor");
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /FAIL +workspace-more .*does not exist.*FAIL +python +"no-such-uvx" was not found. Install/s,
    );

    const file = home.write(".config/chat-plus/local-servers.json", "{ half");
    await expect(browser.ask("addFolder", { path: "notes" })).rejects.toThrow("Mend the file");
    expect(browser.state().problem).toContain(file);
    expect(readFileSync(file, "utf8")).toBe("{ half");
  });

  test("--remove stops a running gateway, and keeps the user's list", async () => {
    await openBrowser(home);
    expect((await cli("setup", "--remove")).stdout).toContain("local-servers.json");
    await expect.poll(home.gateways, SOON).toEqual([]);
    for (const path of [".local/share/chat-plus", ".config/chromium/NativeMessagingHosts"]) {
      expect(existsSync(home.at(path)), path).toBe(false);
    }
  });

  test("a wrong flag installs nothing", async () => {
    expect((await cli("setup", "--workspace", "nowhere")).stderr).toMatch(/nowhere: It does not exist/);
    expect((await cli("setup", "--extension-id", "abc")).stderr).toContain("32 letters");
    expect(existsSync(home.at(".local/share/chat-plus"))).toBe(false);
  });
});
