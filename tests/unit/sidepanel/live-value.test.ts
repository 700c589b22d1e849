import { setImmediate as settle } from "node:timers/promises";
import { expect, test } from "vitest";
import { LiveValue } from "../../../src/extension/sidepanel/state/live-value.ts";

async function started() {
  const answers: ((value: string) => void)[] = [];
  const live = new LiveValue<string>(() => new Promise((resolve) => answers.push(resolve)));
  const answer = (value: string) => {
    answers.shift()!(value);
    return settle();
  };
  void live.refresh();
  await answer("first");
  return { live, answers, answer };
}

test("a burst of changes during a read causes one more read", async () => {
  const { live, answers, answer } = await started();
  for (let count = 0; count < 50; count++) void live.refresh();
  await answer("second");
  await answer("third");
  expect([live.snapshot.value, answers.length]).toEqual(["third", 0]);
});

test("a read that began before the user's change does not flick it back", async () => {
  const { live, answer } = await started();
  void live.refresh();
  await live.write(() => "mine", settle);
  await answer("first");
  expect(live.snapshot.value).toBe("mine");
  await answer("stored");
  expect(live.snapshot.value).toBe("stored");
});

test("a change that fails is put back", async () => {
  const { live, answer } = await started();
  const writing = live.write(
    () => "mine",
    () => Promise.reject(new Error("full")),
  );
  expect(live.snapshot.value).toBe("mine");
  await expect(writing).rejects.toThrow("full");
  await answer("first");
  expect(live.snapshot.value).toBe("first");
});
