// These start no browser. They are here because they read the built extensions.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundledHosts } from "../../scripts/build/adapters.ts";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { runCli } from "../support/cli.ts";
import { scratch } from "../support/gateway.ts";

const read = (...path: string[]) => readFileSync(packagePath(...path), "utf8");

/** The quoted names in the first column of docs/privacy.md, from rows whose second column matches. */
function documented(secondColumn: RegExp) {
  return read("docs/privacy.md")
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()))
    .filter(([, , second]) => second && secondColumn.test(second))
    .flatMap(([, first]) => first!.match(/(?<=`)[^`, ]+(?=`)/g) ?? [])
    .sort();
}

describe.each(["chrome", "firefox"])("the %s build", (browser) => {
  const manifest = () => JSON.parse(read("dist", browser, "manifest.json"));

  test("asks for exactly the permissions that the privacy statement explains", () => {
    const {
      permissions,
      optional_permissions = [],
      host_permissions,
      optional_host_permissions,
    } = manifest();
    expect([...permissions, ...optional_permissions].sort()).toEqual(
      documented(new RegExp(`^(both|${browser})$`, "i")),
    );
    const hosts = [...documented(/^at install$/), ...bundledHosts()];
    expect(host_permissions.sort()).toEqual(hosts.map((host) => `*://${host}/*`).sort());
    expect(optional_host_permissions).toEqual(documented(/^one host at a time/));
  });

  test("puts less than 100 KB of script into a chat page", () => {
    expect(
      Buffer.byteLength(read("dist", browser, "page-monitor.js") + read("dist", browser, "runtime.js")),
    ).toBeLessThan(100_000);
  });

  test("has a name and a description that fit the stores, in each language", () => {
    for (const language of ["en", "zh_CN"]) {
      const messages = JSON.parse(read("dist", browser, "_locales", language, "messages.json"));
      expect(messages.extensionName.message.length).toBeLessThanOrEqual(45);
      expect(messages.extensionDescription.message.length).toBeLessThanOrEqual(132);
    }
  });

  test("credits code from the pages, the background, the Worker and the sandbox", () => {
    const notices = read("dist", browser, "THIRD-PARTY-NOTICES.txt");
    for (const name of ["react-dom", "idb-keyval", "quickjs-emscripten-core", "core-js-pure"]) {
      expect(notices).toContain(`\n${name} `);
      expect(notices).toContain(
        read("node_modules", name, name === "idb-keyval" ? "LICENCE" : "LICENSE").trim(),
      );
    }
    // This one has no licence file.
    expect(notices).toMatch(/^@bufbuild\/protobuf [^=]*Copyright/m);
    expect(notices).not.toContain("\nvitest ");
  });
});

test("the privacy statement explains exactly the data that Firefox asks about", () => {
  const { gecko } = JSON.parse(read("dist/firefox/manifest.json")).browser_specific_settings;
  const section = read("docs/privacy.md").split("## What Firefox asks")[1]!;
  expect(section.match(/(?<=^\| `)\w+/gm)).toEqual(gecko.data_collection_permissions.required);
});

describe("chat-plus extension", () => {
  test("copies both builds, and updates them in place without old files", async () => {
    const env = { XDG_DATA_HOME: join(scratch(), "my données") };
    const parent = join(env.XDG_DATA_HOME, "chat-plus/extension");
    const first = await runCli(["extension"], { env });
    expect(first.stdout).toContain(join(parent, "firefox/manifest.json"));
    expect(first.stdout).not.toContain("Reload");

    writeFileSync(join(parent, "chrome/old.js"), "");
    expect((await runCli(["extension"], { env })).stdout).toContain("Reload");
    expect(readdirSync(parent)).toEqual(["chrome", "firefox"]);
    expect(readdirSync(join(parent, "chrome"))).toEqual([
      ".chat-plus",
      ...readdirSync(packagePath("dist/chrome")),
    ]);
  });

  test("leaves a folder of the user's alone", async () => {
    const dir = scratch({ "firefox/notes.txt": "mine" });
    expect(await runCli(["extension", "--dir", dir])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/did not put there.*--dir/s),
    });
    expect(readdirSync(dir, { recursive: true })).toEqual(["firefox", join("firefox", "notes.txt")]);
    expect((await runCli(["extension", "--dir", dir, "--browser", "chrome"])).code).toBe(0);
  });
});
