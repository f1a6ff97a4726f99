// What the page needs of a browser.

/** A wasm module whose only content is a function type that returns a 128-bit vector. */
const SIMD_MODULE = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123]);

export function missingFeatures(): string[] {
  const hasWasm = typeof WebAssembly === "object";
  const features = {
    WebAssembly: hasWasm,
    "WebAssembly SIMD": !hasWasm || WebAssembly.validate(SIMD_MODULE),
    "web workers": typeof Worker === "function",
    "recent JavaScript": "toSorted" in Array.prototype && typeof HTMLDialogElement === "function",
  };
  return Object.entries(features).flatMap(([name, isPresent]) => (isPresent ? [] : name));
}
