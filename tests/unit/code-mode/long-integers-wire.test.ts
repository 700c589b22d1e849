import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exactJson, longIntegerOf, markLongIntegers } from "../../../src/core/mcp/exact-json.ts";
import { exactFetch, exactResponse, markPayload } from "../../../src/core/mcp/exact-wire.ts";

const ID = "1234567890123456789";
const read = (json: string) => JSON.parse(markLongIntegers(json));

describe("long integers in JSON", () => {
  it("keep their digits, beside any other value", () => {
    const property = fc.property(
      fc.bigInt(-(10n ** 21n) + 1n, 10n ** 21n - 1n),
      fc.jsonValue(),
      (id, other) => {
        const json = `[${JSON.stringify(other)},{"id":${id}},${JSON.stringify(`\\" ${id} \\`)},${id}]`;
        expect(exactJson(read(json))).toBe(json);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it.each([`0.${ID}`, `${ID}.5`, `${ID}e2`, "9007199254740991", "1000000000000000000", `"${ID}"`])(
    "leave %s as it is",
    (json) => expect(markLongIntegers(json)).toBe(json),
  );

  it("are only marked in a call's arguments and a result's structured content", () => {
    const list = `{"result":{"resources":[{"size":${ID}}]}}`;
    expect(markPayload(list)).toBe(list);
    expect(longIntegerOf(JSON.parse(markPayload(`{"arguments":{"id":${ID}}}`)).arguments.id)).toBe(ID);
  });
});

describe("on the wire", () => {
  const byteByByte = (text: string, type: string) =>
    new Response(ReadableStream.from([...Buffer.from(text)].map((byte) => Uint8Array.of(byte))), {
      headers: { "content-type": type },
    });

  it.each([
    ["application/json", `{\n"structuredContent": {\n"文": ${ID}\n}}`, 1],
    [
      "text/event-stream",
      `data: {"structuredContent":\r\nid: ${ID}\r\ndata: [${ID}]}\r\n\r\ndata: {"size":${ID}}\r\n\r\n`,
      1,
    ],
  ])("they arrive marked and leave as digits in %s", async (type, body, marks) => {
    let sent: unknown;
    const send = exactFetch(async (_url, init) => {
      sent = init?.body;
      return byteByByte(body, type);
    });
    const text = await (await send("http://127.0.0.1/", { body: JSON.stringify(read(`[${ID}]`)) })).text();
    expect(sent).toBe(`[${ID}]`);
    expect(text.split(`${ID}"`)).toHaveLength(marks + 1);
    expect(await exactResponse(byteByByte(text, type)).text()).toBe(body);
  });
});
