import { randomBytes } from "node:crypto";
import { describe, expect, it, vi } from "vitest";
import { NamedError } from "../../../src/core/code-mode/named-error.ts";
import { textResult, useRunner } from "./harness.ts";

const { run, text } = useRunner();
const answering = (result) => ({ callTool: async () => result });
const IMAGE = { type: "image", mimeType: "image/png", data: "QUJD".repeat(100) };

/** A tool that only ends when it is aborted. */
function hanging(onCall = () => {}) {
  const signals: AbortSignal[] = [];
  const callTool = ({ args, signal }) => {
    signals.push(signal);
    if (!args.hang) return Promise.resolve(textResult("done"));
    return new Promise((_, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      onCall();
    });
  };
  return { signals, callTool };
}

describe("a tool's result", () => {
  it.each([
    [{ content: [...textResult("a").content, IMAGE, ...textResult("b").content] }, { text: "a\nb" }],
    [textResult("[1]"), { text: "[1]", data: [1] }],
    [
      { ...textResult("[1]"), structuredContent: { n: 2 } },
      { text: "[1]", data: { n: 2 } },
    ],
  ])("has text and data (%#)", async (result, expected) => {
    const code = "const { text, data } = await tools.s.echo(); return { text, data }";
    expect(JSON.parse((await text(code, answering(result))).split("\n")[0])).toEqual(expected);
  });

  it.each([
    [{ ...textResult("a\nb"), structuredContent: { content: "a\nb" } }, "a\nb"],
    [{ ...textResult('{ "n": 1 }'), structuredContent: { n: 1 } }, '{ "n": 1 }'],
    [{ content: [], structuredContent: { n: 1 } }, '{"n":1}'],
    [{ ...textResult("Found one"), structuredContent: { n: 1 } }, '{"text":"Found one","data":{"n":1}}'],
    [{ content: [{ type: "resource", resource: { uri: "a:b", text: "c" } }] }, "Resource a:b:\nc"],
  ])("prints all of its payload, once (%#)", async (result, expected) => {
    expect(await text("tools.s.echo()", answering(result))).toBe(expected);
  });

  it("prints once inside other values too", async () => {
    expect(await text("({ a: await tools.s.echo() })", answering(textResult("x")))).toBe('{"a":"x"}');
  });

  it.each(["r", "r.content", "r.data", "JSON.stringify(r)"])(
    "shows `%s` without an image's base64",
    async (code) => {
      const result = { content: [IMAGE], structuredContent: { content: [IMAGE] } };
      const outcome = await run(`const r = await tools.s.echo(); ${code}`, answering(result));
      expect(outcome.text).toContain("[file image.png, image/png, 300 bytes]");
      expect(outcome.text).not.toContain("QUJD");
      expect(outcome.media).toEqual([
        { name: "image.png", mimeType: "image/png", data: IMAGE.data, fate: "returned" },
      ]);
    },
  );

  it.each([
    ["console.log(r); 1", "returned"],
    ["r.text", "dropped"],
    ["state.r = r", "used"],
    ["await tools.s.echo({ png: r.content[0].data }); 1", "used"],
  ])("has its image, after `%s`, %s", async (code, fate) => {
    const { text, media } = await run(
      `const r = await tools.s.echo(); ${code}`,
      answering({ content: [IMAGE] }),
    );
    expect(media).toMatchObject([{ fate }]);
    expect(text.includes("got an image (image/png, 300 bytes), but did not return it")).toBe(
      fate === "dropped",
    );
  });

  it("gives large files byte for byte, under names that are safe and differ", async () => {
    const data = randomBytes(9_000_000).toString("base64");
    const blob = (uri, blob) => ({ type: "resource", resource: { uri, mimeType: "application/pdf", blob } });
    const audio = { type: "audio", mimeType: "audio/mpeg", data: "data:audio/mpeg;base64,QQ==" };
    const content = [
      blob("file:///a/%E6%8A%A5%2F.pdf?x", data),
      blob("b:报_.pdf", "QUJD"),
      audio,
      { ...IMAGE, data: "?" },
    ];
    const { media, text } = await run("tools.s.echo()", answering({ content }));
    expect(media.map(({ name }) => name)).toEqual(["报_.pdf", "报_-2.pdf", "audio.mp3"]);
    expect([media[0].data === data, media[2].data]).toEqual([true, "QQ=="]);
    expect(text).toContain("[image/png, not valid base64]");
  });

  it("gives an image that was kept in state", async () => {
    const { media } = await run("state.r", { state: JSON.stringify({ r: { text: "", content: [IMAGE] } }) });
    expect(media).toMatchObject([{ data: IMAGE.data, fate: "returned" }]);
  });

  it("lets a script hand an image to another tool", async () => {
    const callTool = vi.fn(async () => ({ content: [IMAGE] }));
    await run("tools.s.echo({ png: (await tools.s.echo()).content[0].data })", { callTool });
    expect(callTool).toHaveBeenLastCalledWith(expect.objectContaining({ args: { png: IMAGE.data } }));
  });

  it("throws when it is an error, at the line of the call", async () => {
    const failing = answering({ ...textResult("No such file"), isError: true });
    expect(await text("0;\nawait tools.s.echo();\nreturn 1", failing)).toBe(
      "ToolError: No such file\nLine 2: await tools.s.echo();",
    );
  });
});

describe("a call", () => {
  it("may use the tool's own name", async () => {
    const callTool = async ({ server, tool }) => textResult(`${server.id} ${tool.name}`);
    expect(await text("Promise.all([tools.s.get_sum(), tools.s['get-sum']()])", { callTool })).toBe(
      '["id-s get-sum","id-s get-sum"]',
    );
  });

  it("never reaches a tool outside the manifest", async () => {
    const callTool = vi.fn();
    expect(await text("tools.s.echo()", { callTool, manifest: [] })).toContain("No tools are.");
    expect(callTool).not.toHaveBeenCalled();
  });

  it("takes its arguments as they were when it was made", async () => {
    const code =
      "let n = 0; const args = { path: 'a', get n() { return ++n } }; const call = tools.s.echo(args); args.path = 'b'; call";
    expect(await text(code)).toBe('{"path":"a","n":1}');
  });

  it("runs beside others", async () => {
    const waiting = [];
    const callTool = ({ args }) =>
      new Promise((resolve) => {
        if (waiting.unshift(() => resolve(textResult(args.v))) === 3) for (const go of waiting) go();
      });
    expect(await text("Promise.all([...'abc'].map((v) => tools.s.echo({ v })))", { callTool })).toBe(
      '["a","b","c"]',
    );
  });

  it("that is refused throws an error that the script can catch", async () => {
    const callTool = () => Promise.reject(new Error("The user denied it."));
    const code =
      "try { await tools.s.echo() } catch (error) { return error instanceof Error && error.message }";
    expect(await text(code, { callTool })).toBe("The user denied it.");
  });

  it("that failed is reported even when the script hides it", async () => {
    const callTool = () => Promise.reject(new Error("Disk full"));
    expect(await text("await tools.s.echo().catch(() => {}); 'saved'", { callTool })).toBe(
      "saved\n\nCalls that failed:\n- tools.s.echo({}): Disk full",
    );
  });

  it.each([
    () => Promise.reject(new NamedError("InvalidArguments", "path is missing")),
    async () => ({ ...textResult("MCP error -32602: path is missing"), isError: true }),
  ])("with bad arguments gets the signature (%#)", async (callTool) => {
    expect(await text("tools.files.list_directory({})", { callTool })).toContain(
      "path is missing\nSignature: tools.files.list_directory(args: { path: string })",
    );
  });

  it("left running after return is aborted and reported, and nothing follows it", async () => {
    const { signals, callTool } = hanging();
    const code =
      "await tools.s.echo(); tools.s.echo({ hang: 1 }).catch(() => tools.s.echo()); return 'early'";
    expect(await text(code, { callTool })).toMatch(
      /^early\n\nCalls cancelled.*unknown.*\n- tools\.s\.echo\(\{"hang":1\}\)$/,
    );
    expect(signals.map((signal) => signal.aborted)).toEqual([false, true]);
  });

  it("that was denied, or never approved, is reported as not run", async () => {
    const denial = `The user denied tools.s.echo: invalid arguments${"!".repeat(1500)}`;
    const callTool = ({ args, waiting }) => {
      waiting(true);
      return args.deny ? Promise.reject(new Error(denial)) : new Promise(() => {});
    };
    expect(
      await text("tools.s.echo(); await tools.s.echo({ deny: 1 }).catch(() => {}); 1", { callTool }),
    ).toBe(
      `1\n\nCalls that were not run, and changed nothing:\n- tools.s.echo({}): the block ended while it waited\n- tools.s.echo({"deny":1}): ${denial}`,
    );
  });

  it("that only read may be repeated, and what it fetched outlasts an error", async () => {
    const outcome = await run("await tools.files.read_text_file({ path: 'a' }); null.x");
    expect(outcome.text).not.toContain("do not repeat");
    expect(outcome.fetched).toEqual([
      { label: 'tools.files.read_text_file({"path":"a"})', text: '{"path":"a"}' },
    ]);
  });

  it("does not start after return", async () => {
    const callTool = vi.fn();
    await run("(async () => { for (let n = 0; n < 50; n++) await 0; tools.s.echo() })(); return 1", {
      callTool,
    });
    expect(callTool).not.toHaveBeenCalled();
  });
});

describe("Stop", () => {
  it.each([
    "await tools.s.echo({ hang: 1 }).catch(() => {}); await tools.s.echo()",
    "tools.s.echo({ hang: 1 }); for (;;) tools.s.echo()",
  ])("aborts the call in `%s`, and starts no other", async (code) => {
    const stop = new AbortController();
    const { signals, callTool } = hanging(() => stop.abort());
    const outcome = await run(code, { callTool, signal: stop.signal });
    expect(outcome).toMatchObject({ status: "stopped", text: expect.stringContaining("Calls cancelled") });
    expect(await text("'next'")).toBe("next");
    expect(signals.map((signal) => signal.aborted)).toEqual([true]);
  });

  it("before the start runs nothing", async () => {
    const callTool = vi.fn();
    expect(await run("tools.s.echo()", { callTool, signal: AbortSignal.abort() })).toMatchObject({
      status: "stopped",
    });
    expect(callTool).not.toHaveBeenCalled();
  });
});

describe("resources", () => {
  it("are listed and read by server, with bytes kept for the card", async () => {
    const listResources = async (server) => [{ uri: `${server.id}:logo` }];
    const readResource = async (_server, uri) => ({
      contents: [{ uri, mimeType: "image/png", blob: "QUJD" }],
    });
    const outcome = await run("resources.read('s', (await resources.list('s'))[0].uri)", {
      listResources,
      readResource,
    });
    expect(JSON.parse(outcome.text).contents).toMatchObject([
      { uri: "id-s:logo", blob: expect.stringContaining("3 bytes") },
    ]);
    expect(outcome.media).toEqual([
      { name: "logo.png", mimeType: "image/png", data: "QUJD", fate: "returned" },
    ]);
  });

  it("of another server are refused, with the names of those that have some", async () => {
    expect(await text("resources.list('files')")).toContain('Those are: "s".');
  });
});
