import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { version } from "../../package.json";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { openBrowser } from "../support/companion.ts";
import { pdf } from "../support/documents.ts";
import { makeHome } from "../support/home.ts";

const scratch = mkdtempSync(join(tmpdir(), "chat-plus-package-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// A user's shell has none of the variables that `npm run` and Vitest set for this checkout.
const OURS = /^(npm_(package|lifecycle|command|config_(local_)?prefix)|NODE_ENV|VITEST|INIT_CWD)/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name))),
  XDG_CONFIG_HOME: join(scratch, "config"),
  XDG_DATA_HOME: join(scratch, "data"),
};

async function run(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env })).stdout;
}

async function tarball() {
  await run(packagePath(), "npm", "pack", "--pack-destination", scratch);
  return join(scratch, `chat-plus-${version}.tgz`);
}

/** This installs the last commit, without changes that are not committed. */
async function gitUrl() {
  const commit = await run(packagePath(), "git", "rev-parse", "HEAD");
  return `git+${pathToFileURL(packagePath())}#${commit.trim()}`;
}

describe.each([
  { name: "tarball-local", source: tarball, global: false },
  { name: "tarball-global", source: tarball, global: true },
  { name: "git-local", source: gitUrl, global: false },
  { name: "git-global", source: gitUrl, global: true },
])("$name", ({ name, source, global }) => {
  const folder = join(scratch, name);
  const command = join(folder, global ? "bin" : "node_modules/.bin", "chat-plus");
  const chatPlus = (...args: string[]) => run(folder, command, ...args);

  beforeAll(async () => {
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    const where = global ? ["--global", "--prefix", folder] : [];
    await run(
      folder,
      "npm",
      "install",
      "--no-audit",
      "--prefer-offline",
      "--loglevel=error",
      ...where,
      await source(),
    );
  });

  test("has its version, and help for every command", async () => {
    expect(await chatPlus("--version")).toBe(`${version}\n`);
    for (const words of ["setup", "doctor", "try", "extension", "gateway", "adapter", "adapter replay"]) {
      expect(await chatPlus(...words.split(" "), "--help")).toContain(`Usage: chat-plus ${words}`);
    }
  });

  test("plays the demo", async () => {
    const transcript = await chatPlus("try", "--headless");
    expect(transcript).toContain("src/prices.js has its old bytes again.");
    expect(transcript).toContain("The loop finished. Tool steps: 2.");
  });

  test.runIf(process.platform === "linux")(
    "sets up a companion that works once the package has gone",
    async () => {
      const home = makeHome({
        "notes/a.txt": "The key is under the mat.",
        ".config/chromium/Local State": "",
      });
      onTestFinished(home.remove);
      writeFileSync(home.at("notes/b.pdf"), pdf("BT /F2 12 Tf 50 700 Td <D6D0CEC4> Tj ET"));
      const asUser = async (...args: string[]) =>
        (
          await promisify(execFile)(command, args, {
            env: { ...env, XDG_CONFIG_HOME: "", XDG_DATA_HOME: "", ...home.env },
          })
        ).stdout;
      expect(await asUser("setup", "--workspace", home.at("notes"))).toContain("chat-plus doctor");
      const report = await asUser("doctor");
      expect(report).toMatch(/^ok +workspace/m);

      renameSync(folder, `${folder}-gone`);
      try {
        const browser = await openBrowser(home);
        const client = await browser.connect("workspace");
        const call = async (name: string, args: Record<string, string>) =>
          JSON.stringify(await client.callTool({ name, arguments: args }));
        expect(await call("search", { pattern: "under the" })).toContain("a.txt");
        expect(await call("read", { path: "b.pdf" })).toContain("中文");
        if (/^ok +Sandbox/m.test(report))
          expect(await call("run", { command: "cat a.txt" })).toContain("under the mat");
        await browser.quit();
      } finally {
        renameSync(`${folder}-gone`, folder);
      }
      await asUser("setup", "--remove");
      expect(existsSync(home.at(".local/share/chat-plus"))).toBe(false);
    },
  );

  test("serves the sample skills", async () => {
    const gateway = spawn(command, ["gateway", "--port", "0"], { cwd: folder, env });
    onTestFinished(() => void gateway.kill());
    const [output] = await Promise.race([once(gateway.stdout, "data"), once(gateway, "exit")]);
    expect(String(output)).toMatch(/Skills: .*time-zones/);
  });

  test("writes an adapter and replays a response with it", async () => {
    const samples = packagePath("sites/kimi/samples");
    const { url, answer } = JSON.parse(readFileSync(join(samples, "expected.json"), "utf8"))["blocks.bin"];
    await chatPlus("adapter", "new", "mine.js", "--from", "kimi");
    await chatPlus("adapter", "check", "mine.js");
    const response = join(samples, "blocks.bin");
    expect(await chatPlus("adapter", "replay", "mine.js", "--url", url, "--response", response)).toBe(answer);
  });

  test("unpacks both extensions, with their licences", async () => {
    await chatPlus("extension", "--dir", "unpacked");
    for (const browser of ["chrome", "firefox"]) {
      const read = (file: string) => readFileSync(join(folder, "unpacked", browser, file), "utf8");
      expect(JSON.parse(read("manifest.json")).version).toBe(version);
      expect(read("THIRD-PARTY-NOTICES.txt")).toMatch(/^react-dom \d/m);
      expect(existsSync(join(folder, "unpacked", browser, "LICENSE"))).toBe(true);
    }
  });
});
