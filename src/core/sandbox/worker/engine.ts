import releaseSync from "@jitl/quickjs-wasmfile-release-sync";
import { newQuickJSWASMModuleFromVariant, newVariant, type QuickJSWASMModule } from "quickjs-emscripten-core";

const PAGES_PER_MB = 16;

/**
 * QuickJS's own memory limit misses most allocations; the size of its WebAssembly memory is the real cap.
 * That memory has its full size from the start. Pages cost nothing until touched, the bindings' views of it
 * never go stale, and a request to grow can only mean that it is used up.
 */
export async function startEngine(
  wasm: ArrayBuffer,
  memoryMb: number,
  onExhausted: () => void,
): Promise<QuickJSWASMModule> {
  const pages = memoryMb * PAGES_PER_MB;
  const wasmMemory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  wasmMemory.grow = (): never => {
    onExhausted();
    throw new RangeError("The sandbox's memory is used up.");
  };
  const wasmModule = await WebAssembly.compile(wasm);
  const engine = await newQuickJSWASMModuleFromVariant(newVariant(releaseSync, { wasmModule, wasmMemory }));
  // Browsers compile each function on first use. No script should be charged for that.
  engine.evalCode("JSON.parse(JSON.stringify([/a/.test('a'), (async () => 0)()]))");
  return engine;
}
