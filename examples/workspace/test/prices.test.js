import assert from "node:assert/strict";
import { test } from "node:test";
import { linePrice, total } from "../src/prices.js";

test("a few things cost the full price", () => {
  assert.equal(linePrice("bagel", 11), 1650);
});

test("a dozen gets the discount", () => {
  assert.equal(linePrice("bagel", 12), 1620);
});

test("an order adds up", () => {
  assert.equal(total({ croissant: 2, loaf: 1 }), 920);
});
