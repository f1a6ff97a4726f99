// From a file's bytes to its text, whatever encoding it was saved in.

export interface Decoded {
  text: string;
  /** Says which encoding was assumed, when the file does not show it. */
  warnings: string[];
}

export function decode(bytes: Uint8Array): Decoded {
  const wide = utf16Encoding(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes), warnings: [] };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), warnings: [] };
  } catch {
    const patched = new TextDecoder().decode(bytes);
    // Text in another encoding seldom forms a valid UTF-8 letter by chance.
    const faults = patched.split("\ufffd").length - 1;
    if (patched.replace(/[\p{ASCII}\ufffd]/gu, "").length >= 2 * faults) {
      return { text: patched, warnings: ["The file is UTF-8 with some stray bytes, which were read as \ufffd."] };
    }
    const [encoding, name] = looksChinese(bytes) ? ["gbk", "GBK"] : ["windows-1252", "Windows-1252"];
    // Streaming avoids a shortcut in Node that reads Windows-1252 as Latin-1.
    const text = new TextDecoder(encoding).decode(bytes, { stream: true });
    return {
      text,
      warnings: [`The file is not UTF-8, so it was read as ${name}. If IDs look wrong, save it as UTF-8.`],
    };
  }
}

/** By the byte-order mark, or else by the zero byte that pads every Latin letter. */
function utf16Encoding(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 200);
  const zeros = (parity: number): number => start.filter((byte, at) => at % 2 === parity && byte === 0).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) <= start.length / 4 || Math.min(even, odd) > start.length / 20) return null;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** In Chinese text the high bytes come in pairs. In European text most stand alone between plain letters. */
function looksChinese(bytes: Uint8Array): boolean {
  let [pairs, singles] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    if (bytes[at] >= 0xa1 && bytes[at + 1] >= 0xa1) [pairs, at] = [pairs + 1, at + 1];
    else singles++;
  }
  // "ção" is a pair too, so one alone is not enough.
  return pairs >= 2 && pairs > 10 * singles;
}

/** Whether a file is a zip archive, as an `.xlsx` is, or in the container of an older workbook. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return ["80,75,3,4", "208,207,17,224"].includes(bytes.subarray(0, 4).join());
}

export type FileKind = "case" | "network" | "readings";

/** What a file holds, from its name and its first characters. A report holds a case. */
export function kindOf(name: string, text: string): FileKind {
  const isReport = /\.html?$/i.test(name) || /^\s*<[^]*content="Headwater /.test(text);
  if (isReport || /\.json$/i.test(name) || text.trimStart().startsWith("{")) return "case";
  return /\.(inp|net)$/i.test(name) || /^\s*\[(title|junctions|pipes)\]/im.test(text) ? "network" : "readings";
}
