import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { serverAlias, toolAliases } from "../../../src/core/mcp/alias.ts";

const anyName = fc.oneof(
  fc.string({ unit: "binary", maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(..."a-_.2"), maxLength: 4 }),
  fc.constantFrom("then", "__proto__", "constructor", "toJSON"),
);
const anyNames = fc.uniqueArray(anyName, { maxLength: 12 });

function expectUsable(aliases: string[]) {
  const reach = aliases.map((alias) => `tools.${alias} = 1;`).join("");
  expect([...runInNewContext(`const tools = {}; ${reach} Object.keys(tools)`)]).toEqual(aliases);
}

test.each([
  ["My Files", "my_files"],
  ["文件", "文件"],
  ["__skills__", "skills"],
  ["1Password", "_1password"],
  ["🙂", "server"],
  ["Taken", "taken_2"],
])("the server %s is %s", (name, alias) => expect(serverAlias(name, ["taken"])).toBe(alias));

test("a tool whose name is an identifier keeps it, ahead of one that only resembles it", () => {
  expect(Object.fromEntries(toolAliases(["get-sum", "get_sum"]))).toEqual({
    get_sum: "get_sum",
    "get-sum": "get_sum_2",
  });
});

test("server aliases are valid and unique", () => {
  const add = (taken: string[], name: string) => [...taken, serverAlias(name, taken)];
  fc.assert(
    fc.property(anyNames, (names) => expectUsable(names.reduce(add, []))),
    { seed: 1 },
  );
});

test("tool aliases are valid and unique, whatever the order, and stay when tools are added", () => {
  const property = fc.property(anyNames, anyNames, (names, added) => {
    const first = toolAliases(names);
    expect(toolAliases(names.toReversed())).toEqual(first);
    const all = new Set([...added, ...names]);
    const second = toolAliases(all, first);
    expectUsable([...all].map((name) => second.get(name)!));
    expect(names.map((name) => second.get(name))).toEqual(names.map((name) => first.get(name)));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
