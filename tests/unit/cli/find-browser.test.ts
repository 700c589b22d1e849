import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { findBrowser, namedBrowser } from "../../../src/companion/cli/browser/find.ts";
import { ensureBrowser } from "../../../src/companion/cli/browser/install.ts";

const onDebian =
  existsSync("/etc/os-release") && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"));

// Elsewhere the usual places hold real browsers, which no variable can hide.
describe.runIf(process.platform === "linux")("finding a browser", () => {
  let home: string;
  const program = (path: string, script = "") => {
    const file = join(home, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `#!/bin/sh\n${script}`, { mode: 0o755 });
    return file;
  };
  const runAs = (uid: number) => vi.spyOn(process, "getuid").mockReturnValue(uid);
  const runOn = (platform: string) =>
    vi.spyOn(process, "platform", "get").mockReturnValue(platform as "linux");

  beforeEach(() => {
    home = mkdtempSync(join(tmpdir(), "chat-plus-home-"));
    vi.stubEnv("HOME", home).stubEnv("PATH", join(home, "bin"));
    vi.stubEnv("CHAT_PLUS_CHROME", "").stubEnv("CHAT_PLUS_FIREFOX", "");
  });
  afterEach(() => {
    vi.unstubAllEnvs().restoreAllMocks();
    rmSync(home, { recursive: true });
  });

  test("a setting wins over PATH, and a wrong one is an error", async () => {
    const onPath = program("bin/chromium");
    expect(await findBrowser("chrome")).toEqual({ kind: "chrome", path: onPath });
    vi.stubEnv("CHAT_PLUS_CHROME", program("my apps/brave"));
    expect((await findBrowser("chrome"))?.path).toBe(join(home, "my apps/brave"));
    vi.stubEnv("CHAT_PLUS_CHROME", "/no/chrome");
    await expect(findBrowser("chrome")).rejects.toThrow('CHAT_PLUS_CHROME names "/no/chrome"');
  });

  test("looks in the usual places of macOS and Windows", async () => {
    const firefox = program("Applications/Firefox.app/Contents/MacOS/firefox");
    const edge = program("x86/Microsoft/Edge/Application/msedge.exe");
    vi.stubEnv("PROGRAMFILES(X86)", join(home, "x86"));
    runOn("darwin");
    expect((await findBrowser("firefox"))?.path).toBe(firefox);
    runOn("win32");
    expect((await findBrowser("chrome"))?.path).toBe(edge);
  });

  test("finds the newest download", async () => {
    program(".cache/chat-plus/firefox/linux-stable_99.0/firefox/firefox");
    const newest = program(".cache/chat-plus/firefox/linux-stable_150.0/firefox/firefox");
    expect((await findBrowser("firefox"))?.path).toBe(newest);
  });

  test("tells a named browser's kind from its name", () => {
    expect(namedBrowser(program("bin/firefox-nightly")).kind).toBe("firefox");
    expect(namedBrowser(program("firefox/vivaldi")).kind).toBe("chrome");
  });

  test("takes Firefox rather than install Chrome", async () => {
    program("bin/firefox-esr");
    expect((await ensureBrowser(["chrome", "firefox"])).kind).toBe("firefox");
  });

  test("with none, gives the one command that installs it", async () => {
    runAs(1000);
    await expect(ensureBrowser(["firefox"])).rejects.toThrow(
      onDebian ? "sudo apt-get install firefox-esr" : "npx @puppeteer/browsers install firefox@stable",
    );
  });

  test.runIf(onDebian)("as root on Debian, installs it with apt", async () => {
    runAs(0);
    program("bin/apt-get", 'case "$*" in *"install -y"*chromium) /bin/cp "$0" "$HOME/bin/chromium";; esac');
    expect((await ensureBrowser(["chrome"])).path).toBe(join(home, "bin/chromium"));
    await expect(ensureBrowser(["firefox"])).rejects.toThrow("Firefox was not found");
  });
});
