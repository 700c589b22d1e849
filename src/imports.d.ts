declare module "*?script" {
  const text: string;
  export default text;
}

declare module "*?adapter" {
  const script: string;
  export default script;
}

declare module "virtual:bundled-adapters" {
  const adapters: { id: string; script: string; meta: import("./core/adapter/contract.ts").AdapterMeta }[];
  export default adapters;
}
