/** What a JSON Schema says about a value's type. It is a finite tree: only an `alias` leads back up. */
export type Shape =
  | { kind: "named"; name: string }
  | { kind: "literal"; json: string }
  | { kind: "array"; item: Shape }
  | { kind: "tuple"; items: Shape[] }
  /** `open` when the schema says that it takes other properties too. */
  | { kind: "object"; fields: Field[]; values?: Shape; open: boolean }
  | { kind: "union" | "intersection"; members: Shape[] }
  | Alias;

export interface Alias {
  kind: "alias";
  name: string;
  target: Shape;
}

export interface Field {
  name: string;
  optional: boolean;
  shape: Shape;
}

export const UNKNOWN: Shape = { kind: "named", name: "unknown" };

export function union(shapes: Shape[]): Shape {
  const members = shapes.flatMap((shape) => (shape.kind === "union" ? shape.members : [shape]));
  if (members.includes(UNKNOWN)) return UNKNOWN;
  return members.length > 1 ? { kind: "union", members } : (members[0] ?? UNKNOWN);
}

export function intersection(shapes: Shape[]): Shape {
  const known = shapes.filter((shape) => shape !== UNKNOWN);
  const objects = known.filter((shape) => shape.kind === "object");
  const others = known.filter((shape) => shape.kind !== "object");
  const fields = mergeFields(
    objects.map((object) => object.fields),
    "intersection",
  );
  const values = objects.find((object) => object.values)?.values;
  const open = objects.some((object) => object.open);
  // A bare `type` beside a list of variants or a reference says nothing that those do not.
  const keepsObject = objects.length > 0 && (fields.length > 0 || values || others.length === 0);
  const specific = others.filter((shape) => shape.kind !== "named");
  const members: Shape[] = specific.length > 0 ? specific : others.slice(0, 1);
  if (keepsObject) members.unshift({ kind: "object", fields, values, open });
  return members.length > 1 ? { kind: "intersection", members } : (members[0] ?? UNKNOWN);
}

function mergeFields(lists: Field[][], how: "union" | "intersection"): Field[] {
  const byName = new Map<string, Field[]>();
  for (const field of lists.flat()) byName.set(field.name, [...(byName.get(field.name) ?? []), field]);
  return [...byName].map(([name, fields]) => {
    const required = fields.filter((field) => !field.optional).length;
    const shapes = fields.map((field) => field.shape);
    return how === "union"
      ? { name, optional: required < lists.length, shape: union(shapes) }
      : { name, optional: required === 0, shape: intersection(shapes) };
  });
}

/** Every property that a value of this shape may have. One that only some variants need is optional. */
export function fieldsOf(shape: Shape, entered = new Set<Shape>()): Field[] {
  if (shape.kind === "object") return shape.fields;
  if (shape.kind === "alias") return entered.has(shape) ? [] : fieldsOf(shape.target, entered.add(shape));
  if (shape.kind !== "union" && shape.kind !== "intersection") return [];
  return mergeFields(
    shape.members.map((member) => fieldsOf(member, entered)),
    shape.kind,
  );
}
