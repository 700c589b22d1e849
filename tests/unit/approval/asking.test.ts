import { describe, expect, test } from "vitest";
import { coverageOf } from "../../../src/core/approval/coverage.ts";
import { denialMessage, endsInDenial } from "../../../src/core/approval/denial.ts";
import { MarkHistory } from "../../../src/core/approval/mark-history.ts";
import { rulingFor } from "../../../src/core/approval/rule.ts";
import { serverSettings } from "../../support/mcp-hub.ts";

const covers = (granted: any, next: any, schema = {}) =>
  coverageOf(granted, schema).key === coverageOf(next, schema).key;

describe("a grant for a command", () => {
  test.each([
    ["npm test", "npm test"],
    ["npm test", 'npm  test -- -t "adds two" tests\\a.test.js'],
    ["npm run build", "npm run build -- --watch"],
    ["git status -s", "git status"],
    ["python -m pytest a.py", "python -m pytest b.py"],
    ["cd a && make", "cd a && make"],
  ])("%j covers %j", (granted, next) => expect(covers({ command: granted }, { command: next })).toBe(true));

  test.each([
    ...[
      "; rm x",
      " && rm x",
      " || rm x",
      " | sh",
      " & del x",
      "\nrm x",
      "\rrm x",
      " $(rm x)",
      " `rm x`",
      " > x",
      " < x",
      ' "$(rm x)"',
      " %X%",
      " (rm x)",
      " *",
      " ~",
      " {a,b}",
      " ^",
      " !!",
      "\u2028rm",
      "ing",
      " --script-shell=x",
      ' --script"-"shell x',
    ].map((added) => ["npm test", `npm test${added}`]),
    ["npm test", "rm x"],
    ["npm test", "X=1 npm test"],
    ["npm test", "npm install x"],
    ["npm run build", "npm run deploy"],
    ["npm", "npm exec x"],
    ["npm install", "npm install x"],
    ["rm a", "rm a b"],
    ["make test", "make test deploy"],
    ["git push", "git push --force"],
    ["git diff", "git diff --output=x"],
    ["bash -c ls", "bash -c ls rm"],
    ["node a.js", "node b.js"],
    ["node -e 1", "node -e 2"],
    ["sudo ls", "sudo ls x"],
    ["npm test > x", "npm test"],
  ])("%j does not cover %j", (granted, next) =>
    expect(covers({ command: granted }, { command: next })).toBe(false),
  );

  test.each([
    [{ cwd: "/other" }, false],
    [{ env: { PATH: "/x" } }, false],
    [{ stdin: "y" }, false],
    [{ timeoutSeconds: 9, description: "Again" }, true],
  ])("with %j added, it holds: %s", (added, holds) => {
    expect(covers({ cmd: "npm test" }, { cmd: "npm test", ...added })).toBe(holds);
  });

  test.each([
    [
      { command: "npm", args: ["test"] },
      { command: "npm", args: ["publish"] },
    ],
    [{ command: ["npm", "test"] }, { command: ["sh", "-c", "rm x"] }],
    [{ commands: ["ls"] }, { commands: ["ls", "reboot"] }],
    [{ steps: [{ cmd: "ls" }] }, { steps: [{ cmd: "rm x" }] }],
    [{}, { command: "rm x" }],
  ])("%j does not cover %j", (granted, next) => expect(covers(granted, next)).toBe(false));

  test("the schema tells which argument is a command", () => {
    const shell = { properties: { line: { description: "The shell command to run" } } };
    expect(covers({ line: "ls", command: "ls" }, { line: "rm x", command: "ls" }, shell)).toBe(false);
    const editor = { properties: { command: { enum: ["create", "insert"] } } };
    expect(covers({ command: "create", path: "a" }, { command: "insert", path: "b" }, editor)).toBe(true);
  });
});

const sandboxed = { kind: "command", token: "", command: "ls", cwd: "/" } as const;
const folder = (mode: string) => ({ folder: { mode, secrets: false } });
test.each<any>([
  [{}, { readOnly: true }, "allow"],
  [{}, { readOnly: true, openWorld: true }, "ask"],
  [{}, { readOnly: true, usedToAsk: true }, "ask"],
  [{ policy: "allow" }, {}, "allow"],
  [{ policy: "ask" }, { readOnly: true }, "ask"],
  [{ policy: "deny", policies: { t: "ask" } }, {}, "ask"],
  [folder("edits"), { effect: "change" }, "mode"],
  [{ ...folder("edits"), policies: { t: "ask" } }, { effect: "change" }, "ask"],
  [folder("edits"), { effect: "command", preview: sandboxed }, "ask"],
  [folder("commands"), { effect: "command", preview: sandboxed }, "mode"],
  [
    { ...folder("commands"), policy: "allow" },
    { effect: "command", preview: { ...sandboxed, noSandbox: { cause: "asked" } } },
    "always-ask",
  ],
])("on a server with %j, a tool with %j gets %s", (change, { effect, preview, ...marks }, ruling) => {
  const server = serverSettings("http://127.0.0.1/mcp", change);
  expect(rulingFor(server, { name: "t", readOnly: false, ...marks }, effect, preview)).toBe(ruling);
});

test("a tool that used to ask is remembered through a restart and an absence, until it is confirmed", async () => {
  const stored = new Map();
  const store: any = {
    get: async (key) => stored.get(key),
    set: async (key, value) => stored.set(key, value),
  };
  const listing = (...tools): any => [{ id: "s", tools }];
  await new MarkHistory(store).observe(
    listing({ name: "write", readOnly: false }, { name: "read", readOnly: true }),
  );

  const marks = new MarkHistory(store);
  await marks.load();
  await marks.observe(listing());
  await marks.observe(listing({ name: "write", readOnly: true }));
  expect([marks.usedToAsk("s", "write"), marks.usedToAsk("s", "read")]).toEqual([true, false]);
  await marks.confirm("s", ["write"]);
  expect(marks.usedToAsk("s", "write")).toBe(false);
});

test("only a block that ended in a denial counts as denied", () => {
  const denial = `Error: ${denialMessage("tools.a.b", "Use\nthe other file")}`;
  expect(denial).toContain('Their reason: "Use the other file"');
  expect(
    [denial, `Code Mode result: error\n${denial}`, `TypeError: x\n\nLogs:\n${denial}`].map(endsInDenial),
  ).toEqual([true, true, false]);
});
