// macOS and Windows are played by injecting the platform, with a stand-in for the registry.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkBrowsers, checkCompanion } from "../../../src/companion/cli/doctor/files.ts";
import { placeExtension } from "../../../src/companion/cli/extension/run.ts";
import { unpackedId } from "../../../src/companion/cli/setup/extension-id.ts";
import { install } from "../../../src/companion/cli/setup/install.ts";
import { launcherText } from "../../../src/companion/cli/setup/launcher.ts";
import { uninstall } from "../../../src/companion/cli/setup/remove.ts";
import { userEnvironment } from "../../../src/companion/host/environment.ts";
import { companionFolder, mainScriptOf } from "../../../src/companion/host/installation.ts";
import { findBrowserPid } from "../../../src/companion/host/processes.ts";
import type { System } from "../../../src/companion/host/system.ts";
import { scratch } from "../../support/gateway.ts";

const STORE_ID = "abcdefghijklmnopabcdefghijklmnop";
const json = (file: string) => JSON.parse(readFileSync(file, "utf8"));

/** An installed package whose dependencies are hoisted beside it, with two versions of one of them. */
function smallPackage() {
  const pack = (path: string, code: string, fields = {}) => ({
    [`node_modules/${path}/package.json`]: JSON.stringify(fields),
    [`node_modules/${path}/index.js`]: code,
  });
  const folder = scratch({
    ...pack("chat-plus", "", { dependencies: { a: "1", shared: "1", "puppeteer-core": "1" } }),
    ...pack("a", 'module.exports = require("shared") + require("binary");', {
      dependencies: { shared: "2" },
      optionalDependencies: { binary: "1", "binary-for-another-system": "1" },
    }),
    ...pack("a/node_modules/shared", 'module.exports = "two";'),
    ...pack("shared", 'module.exports = "one";'),
    ...pack("binary", 'module.exports = "+binary";'),
    ...pack("puppeteer-core", ""),
    "node_modules/chat-plus/dist/cli/main.js":
      'console.log(require("shared"), require("a"), process.argv[2]);',
    "node_modules/chat-plus/dist/chrome/manifest.json": "{}",
    "node_modules/chat-plus/dist/firefox/manifest.json": "{}",
  });
  return { folder, root: join(folder, "node_modules/chat-plus") };
}

function computer(platform: NodeJS.Platform, files: Record<string, string>) {
  const home = scratch(files);
  const registry = new Map<string, string>();
  const system: System = {
    platform,
    home,
    env: platform === "win32" ? { LOCALAPPDATA: join(home, "Local"), APPDATA: join(home, "Roaming") } : {},
    async run(command, args) {
      const [verb, key = ""] = args;
      if (verb === "add") registry.set(key, args[args.indexOf("/d") + 1]!);
      else if (verb === "delete" && !registry.delete(key)) throw new Error("No such key.");
      if (command === "reg.exe") return "";
      const path = /HKEY_CURRENT_USER([^']+)/.exec(args.at(-1)!)?.[1];
      return `${registry.get(`HKCU${path}`) ?? ""}\r\n`;
    },
  };
  return { home, system, registry };
}

const failures = (findings: { verdict: string; subject: string }[]) =>
  findings.flatMap(({ verdict, subject }) => (verdict === "FAIL" ? subject : []));

test("an id follows the path's bytes: UTF-16 on Windows, whatever the case of the drive", () => {
  // From Chromium's own tests of this function.
  expect(unpackedId("/path/to/file.ext", "linux")).toBe("lnkgfdknojmdambfcanadbhmfjfljobb");
  expect(unpackedId("/path/to/file.ext", "win32")).toBe("jjlkojfgbeklddcpckipekckcmgcbfjn");
  expect(unpackedId("c:\\Users\\李", "win32")).toBe(unpackedId("C:\\Users\\李", "win32"));
});

describe.each([
  ["linux", ".config/microsoft-edge/NativeMessagingHosts", ".mozilla/native-messaging-hosts"],
  [
    "darwin",
    "Library/Application Support/Microsoft Edge/NativeMessagingHosts",
    "Library/Application Support/Mozilla/NativeMessagingHosts",
  ],
] as const)("on %s", (platform, edge, firefox) => {
  test("the copy runs after its source has gone, and --remove leaves the home as it was", async () => {
    const { home, system } = computer(platform, {
      [`${edge}/other.json`]: "",
      [`${firefox}/other.json`]: "",
    });
    const files = () =>
      readdirSync(home, { recursive: true }).filter((path) => /\.\w+$/.test(`${path}`.slice(1)));
    const before = files();
    const { folder, root } = smallPackage();
    const { installation } = await install({ root, extensionIds: [STORE_ID] }, system);
    rmSync(folder, { recursive: true });

    const manifest = json(join(home, edge, "chat_plus.json"));
    const ownId = unpackedId(join(installation.extensionFolder, "chrome"), platform);
    expect(manifest.allowed_origins).toEqual([ownId, STORE_ID].map((id) => `chrome-extension://${id}/`));
    expect(json(join(home, firefox, "chat_plus.json"))).toMatchObject({
      name: "chat_plus",
      type: "stdio",
      path: manifest.path,
      allowed_extensions: ["chat-plus@chat-plus.invalid"],
    });
    expect(execFileSync(manifest.path, { env: {}, encoding: "utf8" })).toBe("one two+binary host\n");
    expect(existsSync(join(companionFolder(system), installation.copy, "node_modules/puppeteer-core"))).toBe(
      false,
    );

    expect(failures(await checkBrowsers(installation, system))).toEqual([]);
    writeFileSync(join(home, edge, "chat_plus.json"), JSON.stringify({ ...manifest, allowed_origins: [] }));
    expect(failures(await checkBrowsers(installation, system))).toEqual(["Edge"]);

    await uninstall(system);
    expect(files()).toEqual(before);
  });
});

describe("on Windows", () => {
  const browsers = { "Local/Microsoft/Edge/User Data/x": "", "Local/Mozilla/Firefox/x": "" };

  test("each browser gets a key of the user's own, which doctor checks and --remove deletes", async () => {
    const { system, registry } = computer("win32", browsers);
    const { installation } = await install({ root: smallPackage().root }, system);
    const edgeKey = "HKCU\\Software\\Microsoft\\Edge\\NativeMessagingHosts\\chat_plus";
    expect([...registry.keys()]).toEqual([
      edgeKey,
      "HKCU\\Software\\Mozilla\\NativeMessagingHosts\\chat_plus",
    ]);
    expect(json(registry.get(edgeKey)!)).toMatchObject({
      path: join(companionFolder(system), "host.bat"),
      allowed_origins: [
        `chrome-extension://${unpackedId(join(installation.extensionFolder, "chrome"), "win32")}/`,
      ],
    });

    expect(failures(await checkBrowsers(installation, system))).toEqual([]);
    registry.delete(edgeKey);
    expect(failures(await checkBrowsers(installation, system))).toEqual(["Edge"]);
    await uninstall(system);
    expect(registry.size).toBe(0);
  });

  test("the batch file reads its path as UTF-8, and keeps a percent sign", () => {
    const text = launcherText(
      "",
      { node: "C:\\Users\\李 100%\\node.exe", copy: "1.0.0-abcdef" } as any,
      "win32",
    );
    expect(text).toMatch(
      /^@echo off\r\nchcp 65001 <nul >nul\r\nset "CHAT_PLUS_NODE=C:\\Users\\李 100%%\\node.exe"\r\n/,
    );
    expect(text).toContain('"%~dp01.0.0-abcdef\\dist\\cli\\main.js" host & exit /b');
  });

  test("PATH gains the registry's, and the browser is found behind cmd.exe", async () => {
    const answering = (text: string): System => ({
      platform: "win32",
      home: "",
      env: { Path: "C:\\Windows" },
      run: async () => text,
    });
    const env = await userEnvironment(answering("C:\\Windows;C:\\Users\\李\\uv\r\n"), {
      path: "C:\\node",
      folders: {},
    } as any);
    expect(Object.keys(env)).toEqual(["PATH"]);
    expect(env.PATH).toMatch(/^C:\\node;C:\\Windows;C:\\Users\\李\\uv;/);
    expect(await findBrowserPid(answering("4242\r\nmsedge.exe\r\n"), 1)).toBe(4242);
    expect(await findBrowserPid(answering("77\r\nexplorer.exe\r\n"), 1)).toBeUndefined();
  });
});

test("running it again mends damage, keeps store ids, and piles up no copies", async () => {
  const { home, system } = computer("linux", { ".config/chromium/x": "" });
  const { root } = smallPackage();
  const first = (await install({ root, extensionIds: [STORE_ID] }, system)).installation;
  expect((await install({ root }, system)).installation).toEqual(first);

  rmSync(mainScriptOf(join(companionFolder(system), first.copy)));
  expect(failures(checkCompanion(first, system))).toEqual(["Companion"]);
  expect(failures(checkCompanion((await install({ root }, system)).installation, system))).toEqual([]);

  for (const word of ["newer", "newest"]) {
    writeFileSync(mainScriptOf(root), `console.log("${word}")`);
    await install({ root }, system);
  }
  const { path } = json(join(home, ".config/chromium/NativeMessagingHosts/chat_plus.json"));
  expect(execFileSync(path, { encoding: "utf8" })).toBe("newest\n");
  expect(readdirSync(companionFolder(system)).filter((name) => /^\d/.test(name))).toHaveLength(2);
});

test("--remove leaves an extension that was there before", async () => {
  const { home, system } = computer("linux", {});
  const { root } = smallPackage();
  const parent = join(home, ".local/share/chat-plus/extension");
  await placeExtension(parent, ["chrome"], join(root, "dist"));
  await install({ root }, system);
  expect((await uninstall(system)).kept.map(([, path]) => path)).toContain(parent);
  expect(existsSync(join(parent, "chrome/manifest.json"))).toBe(true);
});
