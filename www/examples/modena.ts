// The Modena network may not be redistributed here, so its example fetches it from its publisher on request.

export const MODENA = {
  url: "https://raw.githubusercontent.com/WaterFutures/WaterBenchmarkHub/2b92f79e41e37b07116df458d67c25d43f7bf9d2/docs/static/benchmarks/network-modena/modena.inp",
  sha256: "65ad9991753c9280a5871aa247ed178be18713f93136ed88f929330feeb3ab32",
};

export async function isModena(bytes: Uint8Array<ArrayBuffer>): Promise<boolean> {
  // Pages on plain http have no crypto.subtle, and so cannot vouch for any file.
  const digest = await globalThis.crypto.subtle?.digest("SHA-256", bytes);
  return (
    Array.from(new Uint8Array(digest ?? []), (byte) => byte.toString(16).padStart(2, "0")).join("") === MODENA.sha256
  );
}

/** The file, or null if it cannot be had or is not the one expected. */
export async function downloadModena(): Promise<Uint8Array | null> {
  try {
    const response = await fetch(MODENA.url, {
      credentials: "omit",
      referrerPolicy: "no-referrer",
      signal: AbortSignal.timeout(20_000),
    });
    const bytes = new Uint8Array(await response.arrayBuffer());
    return (await isModena(bytes)) ? bytes : null;
  } catch {
    return null;
  }
}
