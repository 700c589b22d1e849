import { isRecord } from "../../lib/own.ts";
import type { Helpers } from "../contract.ts";

type Container = Record<string, unknown>;

function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
}

function stepsOf(path: string): string[] {
  const steps = path.replace(/^\//, "").split("/");
  return path.includes("~") ? steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~")) : steps;
}

/** Null for an index that the array cannot have, which means that an earlier patch was lost. */
function keyIn(container: Container, step: string): string | null {
  if (!Array.isArray(container)) return step === "__proto__" ? null : step;
  const given = step === "-" ? container.length : Number(step);
  const index = given < 0 ? container.length + given : given;
  return Number.isInteger(index) && index >= 0 && index <= container.length ? String(index) : null;
}

export function valueAt(root: unknown, path: string): unknown {
  return stepsOf(path).reduce(
    (value, step) => (isContainer(value) ? value[keyIn(value, step) ?? ""] : undefined),
    root,
  );
}

function appended(old: unknown, value: unknown): unknown {
  if (old === undefined || old === null) return value;
  if (typeof old === "string") return typeof value === "string" ? old + value : undefined;
  if (Array.isArray(old)) return old.concat(value);
  return isRecord(old) && isRecord(value) ? { ...old, ...value } : undefined;
}

function changed(old: unknown, operation: string, value: unknown): unknown {
  if (operation === "append") return appended(old, value);
  if (operation !== "truncate") return ["add", "replace", "set"].includes(operation) ? value : undefined;
  const hasLength = typeof old === "string" || Array.isArray(old);
  return hasLength && typeof value === "number" ? old.slice(0, value) : undefined;
}

export const applyPatch: Helpers["json"]["patch"] = (root, operationName, path, value) => {
  const operation = String(operationName).toLowerCase();
  const slash = path.lastIndexOf("/");
  const parent = slash > 0 ? valueAt(root, path.slice(0, slash)) : root;
  if (!isContainer(parent)) return false;
  const key = keyIn(parent, stepsOf(path).at(-1) ?? "");
  if (key === null) return false;

  if (Array.isArray(parent) && operation === "add") parent.splice(Number(key), 0, value);
  else if (Array.isArray(parent) && operation === "remove") parent.splice(Number(key), 1);
  else if (operation === "remove") delete parent[key];
  else {
    const next = changed(parent[key], operation, value);
    if (next === undefined) return false;
    parent[key] = next;
  }
  return true;
};
