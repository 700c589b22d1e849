import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { chooseShell, shellCommand } from "../../../src/companion/gateway/workspace/commands/shell.ts";
import { folderClient, folderWith, temporaryHome } from "../../support/folder.ts";
import { isRunning, SOON, scratch } from "../../support/gateway.ts";

test("a command gives its output and exit code, and failing is a result", async () => {
  const { succeed, path, disk } = await folderWith(
    { "sub 目录/a": "" },
    { home: { ".bashrc": "echo profile" } },
  );
  const command = `printf '%s|' "$PWD" 'it'\\''s!' "$(cat)"\necho; printf '1%%\\r\\033[31m100%%\\033[0m\\n'; exit 3`;
  const output = `${path("sub 目录")}|it's!|入|\n100%\n`;
  expect(await succeed("run", { command, cwd: "sub 目录", stdin: "入" })).toMatchObject({
    text: `${output}[Exit code 3]`,
    data: { exitCode: 3, sandboxed: true, output },
  });
  expect((await succeed("run", { command: "echo 1; echo 2 >&2; ls -A" })).data.output).toBe(
    "1\n2\nsub 目录\n",
  );
  const { text } = await succeed("run", { command: "echo first; yes 汉字 | head -n 200000; echo last" });
  expect(text).toMatch(/^first\n[汉字\n]+\[\d+ bytes of output left out.*\][汉字\n]+last\n\[Exit code 0\]$/);
  expect(Object.keys(disk())).toHaveLength(2);
});

test("the sandbox writes only in the folder and a temporary one, and never in .git", async () => {
  const outside = scratch();
  const { succeed, preview, home, disk } = await folderWith({
    ".git/HEAD": "x",
    "sub/.git/HEAD": "x",
    "app/[id]/.git/HEAD": "x",
  });
  const places = [
    "made",
    "$TMPDIR/made",
    `${outside}/made`,
    `${home}/made`,
    ".git/made",
    "sub/.git/made",
    "app/[id]/.git/made",
  ];
  const command = `${places.map((place) => `touch "${place}" && echo "wrote ${place}"`).join("; ")}; mv .git moved`;
  const { text } = await succeed("run", { command });
  expect(text.match(/^wrote .*/gm)).toEqual(["wrote made", expect.stringContaining("chat-plus-run-")]);
  expect(text).toContain("pass sandbox: false");
  expect(disk()).toHaveProperty([".git/HEAD"]);

  const asked = { command: `touch ${outside}/made`, sandbox: false };
  expect(await preview("run", asked)).toMatchObject({ noSandbox: { cause: "asked" } });
  const { token } = await preview("run", { command: asked.command });
  await expect(succeed("run", asked, { expect: token })).rejects.toThrow("did not run");
  expect(existsSync(join(outside, "made"))).toBe(false);
  expect((await succeed("run", asked)).data).toMatchObject({ exitCode: 0, sandboxed: false });
});

test("the sandbox reads no credentials, and the folder's secrets only when allowed", async () => {
  const closed = [
    ".ssh/id_rsa",
    ".config/chat-plus/gateway-token",
    ".config/gh/hosts.yml",
    ".some-new-tool",
    ".cargo/credentials.toml",
  ];
  const own = ["code/.env", "code/app/[id]/.env.local"];
  const open = [".cargo/config.toml", ".gitconfig", "code/.env.example"];
  const all = [...closed, ...own, ...open];
  const home = temporaryHome(Object.fromEntries(all.map((name) => [name, `content of ${name}\n`])));
  vi.stubEnv("CHAT_PLUS_TOKEN", "content of the variable");
  vi.stubEnv("HTTPS_PROXY", "content of the proxy");
  const { text } = await folderClient(join(home, "code"), { stateFolder: join(home, "state") });
  const command = `cd; cat ${all.map((name) => `'${name}'`).join(" ")}; echo "$CHAT_PLUS_TOKEN$HTTPS_PROXY"`;
  const seen = async (meta: object) => (await text("run", { command }, meta)).match(/(?<=content of ).*/g);
  expect(await seen({})).toEqual(open);
  expect(await seen({ secrets: true })).toEqual([...own, ...open]);
});

test("the sandbox has no network", async () => {
  const server = createServer((socket) => socket.end("reached"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const { text } = await folderWith();
  const command = `cat < /dev/tcp/127.0.0.1/${(server.address() as any).port}`;
  expect(await text("run", { command, sandbox: false })).toContain("reached");
  expect(await text("run", { command })).toMatch(/refused.*Exit code 1/s);
});

test("with no sandbox the preview says why, and the command still runs", async () => {
  const { preview, succeed, instructions } = await folderWith({}, { platform: "freebsd" });
  expect(await preview("run", { command: "true" })).toMatchObject({ noSandbox: { cause: "platform" } });
  expect((await succeed("run", { command: "echo hi" })).data).toEqual({
    exitCode: 0,
    sandboxed: false,
    output: "hi\n",
  });
  expect(await instructions()).toContain("no sandbox here");
  const linux = await folderWith({}, { platform: "linux" });
  vi.stubEnv("PATH", "");
  expect((await linux.preview("run", { command: "true" })).noSandbox).toEqual({
    cause: "missing",
    detail: "bubblewrap",
  });
});

test.each(["the time limit", "a cancellation", "stop", "the server's end"])(
  "%s ends the whole tree",
  async (event) => {
    const { succeed, path, client } = await folderWith();
    // With job control, each child has a process group of its own.
    const command = "set -m; (trap '' TERM; sleep 600) & echo $$ $! > pids; echo started; wait";
    const args = {
      command,
      sandbox: false,
      background: event === "stop",
      ...(event === "the time limit" && { timeoutSeconds: 2 }),
    };
    const cancel = new AbortController();
    const progress: string[] = [];
    const options = { signal: cancel.signal, onprogress: ({ message }: any) => progress.push(message) };
    const call = succeed("run", args, {}, options).catch(() => undefined);
    const running = () => readFileSync(path("pids"), "utf8").split(" ").map(Number).map(isRunning);
    if (event === "the time limit")
      expect((await call)!.data).toMatchObject({ exitCode: null, timedOut: true });
    else await expect.poll(running, SOON).toEqual([true, true]);
    if (event === "a cancellation") {
      await expect.poll(() => progress, SOON).toContain("started");
      cancel.abort();
    }
    if (event === "stop")
      expect((await succeed("stop", { id: (await call)!.data.id })).text).toContain("[Stopped.]");
    if (event === "the server's end") await client.close();
    await expect.poll(running, SOON).toEqual([false, false]);
  },
);

test("a background command in the sandbox is polled for what is new, and can be stopped", async () => {
  const { succeed, text } = await folderWith();
  const command = "echo one; until [ -e go ]; do sleep 0.1; done; echo two; exit 4";
  const first = (await succeed("run", { command, background: true })).data;
  expect(first).toMatchObject({ running: true, exitCode: null });
  await text("write", { path: "go", content: "" });
  const second = (await succeed("poll", { id: first.id, waitSeconds: 30 })).data;
  expect([first.output + second.output, second.exitCode]).toEqual(["one\ntwo\n", 4]);

  const { id } = (await succeed("run", { command: "setsid sleep 600 & sleep 600", background: true })).data;
  await expect(text("poll", { id: "other" })).rejects.toThrow(`Running now: ${id}`);
  expect(await text("stop", { id })).toBe("[Stopped.]");
});

test("on Windows, injected, PowerShell gets the command with no quoting", () => {
  const command = 'echo "a b" & \'c\' %PATH% $env:X `n\n"中文"';
  const old = chooseShell("win32", () => null);
  const started = shellCommand(old, command, "C:\\My Project");
  expect(started).toMatchObject({
    command: "powershell.exe",
    cwd: "C:\\My Project",
    env: { CHAT_PLUS_COMMAND: command },
  });
  expect(started.args!.join(" ")).toMatch(
    /^[^"\n]*UTF8Encoding[^"\n]*\$env:CHAT_PLUS_COMMAND[^"\n]*LASTEXITCODE[^"\n]*$/,
  );
  expect(old.name).toContain("no &&");
  expect(chooseShell("win32", () => "C:\\PS\\pwsh.exe")).toMatchObject({
    name: "PowerShell 7",
    program: "C:\\PS\\pwsh.exe",
  });
  expect(chooseShell("linux", () => null).program).toBe("/bin/sh");
});
