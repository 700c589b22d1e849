import { afterAll, expect, test } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { connect, openGateway } from "../../support/gateway.ts";

const gateway = await openGateway({ skillFolders: [packagePath("skills")] });
afterAll(() => gateway.close());

async function zones(...args: string[]) {
  return (await connect(gateway, "skills")).json("run_time-zones", { script: "scripts/zones.mjs", args });
}

test("every bundled skill is sound", () => {
  expect(gateway.skills).toContain("time-zones");
  expect(gateway.logged).toEqual([]);
});

test("converts in the weeks when America has changed its clocks and Europe has not", async () => {
  expect(
    await zones("convert", "2025-03-14 19:00", "America/New_York", "Europe/London", "Asia/Kathmandu"),
  ).toEqual([
    [
      { zone: "America/New_York", weekday: "Friday", time: "2025-03-14 19:00", utcOffset: "-04:00" },
      { zone: "Europe/London", weekday: "Friday", time: "2025-03-14 23:00", utcOffset: "+00:00" },
      { zone: "Asia/Kathmandu", weekday: "Saturday", time: "2025-03-15 04:45", utcOffset: "+05:45" },
    ],
  ]);
});

test("gives both readings of an hour that happens twice", async () => {
  const readings = await zones("convert", "2025-10-26 02:30", "Europe/Berlin", "UTC");
  expect(readings.map(([, utc]) => utc.time)).toEqual(["2025-10-26 00:30", "2025-10-26 01:30"]);
});

test("finds shared hours, also across midnight and the date line", async () => {
  expect(await zones("overlap", "2025-06-02", "America/Los_Angeles=16:00-01:00", "Asia/Tokyo")).toMatchObject(
    [
      { minutes: 60, places: [{ time: "2025-06-02 00:00" }, { time: "2025-06-02 16:00" }] },
      {
        minutes: 420,
        places: [{ time: "2025-06-02 17:00" }, { time: "2025-06-03 09:00", until: "2025-06-03 16:00" }],
      },
    ],
  );
});

test("tells the time", async () => {
  const before = Date.now() - 60_000;
  const [{ time }] = await zones("now", "UTC");
  expect(Date.parse(`${time}Z`)).toSatisfy((told: number) => told >= before && told <= Date.now());
});

test.each([
  [["convert", "2025-03-30 02:30", "Europe/Berlin", "UTC"], "the clocks skip it"],
  [["convert", "2025-02-30 10:00", "UTC", "UTC"], "not a real date"],
  [["now", "BST"], "Use an IANA name"],
  [["overlap", "2025-06-02", "UTC=9-5", "UTC"], "not a range of hours"],
  [[], "Give one of"],
])("refuses %j", async (args, message) => {
  await expect(zones(...args)).rejects.toThrow(message);
});
