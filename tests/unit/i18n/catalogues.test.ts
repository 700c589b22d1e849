import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { CATALOGUES, resolveLanguage } from "../../../src/core/i18n/catalogues.ts";

const { en, zh_CN } = CATALOGUES;
const placeholders = (text) => [...new Set(text.match(/\$[1-9]/g))].sort();
const mapValues = (record, read) =>
  Object.fromEntries(Object.entries(record).map(([key, text]) => [key, read(text)]));

test("both languages have the same keys, each with the same placeholders", () => {
  expect(mapValues(zh_CN, placeholders)).toEqual(mapValues(en, placeholders));
});

test("no sentence is left in English", () => {
  const untranslated = Object.entries(zh_CN).filter(
    ([key, text]) => /[a-z]{2} [a-z]{2}/.test(en[key]) && !/\p{Script=Han}/u.test(text),
  );
  expect(untranslated).toEqual([]);
});

test.each(["en", "zh_CN"])(
  "the keys of %s suit browsers, which ignore case, and no file hides another's",
  (language) => {
    const files = readdirSync(packagePath("src/core/i18n", language)).filter((name) =>
      name.endsWith(".json"),
    );
    const keys = files.flatMap((name) =>
      Object.keys(JSON.parse(readFileSync(packagePath("src/core/i18n", language, name), "utf8"))),
    );
    const lower = keys.map((key) => key.toLowerCase());
    expect(keys.filter((key, index) => !/^\w+$/.test(key) || lower.indexOf(lower[index]) !== index)).toEqual(
      [],
    );
  },
);

test("the language follows the browser unless the user chose one", () => {
  const browsers = ["zh-CN", "zh-TW", "en-GB", "de"];
  expect(browsers.map((tag) => resolveLanguage("system", tag))).toEqual(["zh_CN", "zh_CN", "en", "en"]);
  expect(resolveLanguage("en", "zh-CN")).toBe("en");
});
