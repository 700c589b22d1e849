import { isLongInteger } from "../../mcp/exact-json.ts";
import { lostObjectIn } from "./coercion.ts";

const { stringify } = JSON;

function refuseKind(key: string, kind: string): never {
  throw new TypeError(
    `"${key}" is a ${kind}, which JSON cannot hold. Use plain objects, arrays, strings and numbers.`,
  );
}

/** Refuses what JSON.stringify would silently drop or turn into `{}`. `check` may refuse more. */
export function strictJson(root: unknown, check?: (key: string, value: unknown) => void): string {
  return stringify(root, (key, value: unknown) => {
    if (value instanceof Promise) throw new TypeError(`"${key}" is a promise. Put await before it.`);
    if (value instanceof Map || value instanceof Set) refuseKind(key, value.constructor.name);
    if (typeof value === "function") refuseKind(key, "function");
    check?.(key, value);
    return value;
  });
}

/** Refuses an argument that was damaged on its way to the call. */
export function checkArgument(key: string, value: unknown): void {
  if (value instanceof RegExp || value instanceof ArrayBuffer || ArrayBuffer.isView(value)) {
    refuseKind(key, value.constructor.name);
  }
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw new TypeError(`"${key}" is ${value}, which would be sent as null. The call was not made.`);
  }
  if (Number.isInteger(value) && isLongInteger(String(value))) {
    throw new TypeError(
      `"${key}" is ${value}, which is too long for a number and was rounded. The call was not made. Pass a long id on as it came, or as BigInt("digits").`,
    );
  }
  const tag = typeof value === "string" && lostObjectIn(value);
  if (!tag) return;
  const fix =
    tag === "[object Promise]" ? "Put await before the call." : "Use one of its fields, or JSON.stringify.";
  throw new TypeError(
    `"${key}" holds ${tag}, since an object was used as text. The call was not made. ${fix}`,
  );
}
