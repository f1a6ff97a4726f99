// Writes the least that is an .xlsx workbook.

import { crc32, deflateRawSync } from "node:zlib";

/** A sheet's XML, from rows of cells. */
export function rowsXml(rows) {
  const cell = (text) => (Number.isNaN(Number(text)) ? `<c t="str"><v>${text}</v></c>` : `<c><v>${text}</v></c>`);
  return rows.map((row, at) => `<row r="${at + 1}">${row.map(cell).join("")}</row>`).join("");
}

/** `sheets` has each one's XML by its name. No part of the archive states a size over `mostStated`. */
export function workbook(sheets, mostStated = Infinity) {
  const each = (write) => Object.keys(sheets).map(write).join("");
  const kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const sheet = (rows) =>
    Buffer.concat(["<worksheet><sheetData>", rows, "</sheetData></worksheet>"].map((part) => Buffer.from(part)));
  return zip(
    [
      [
        "_rels/.rels",
        `<Relationships><Relationship Id="w" Type="${kind}/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
      ],
      [
        "xl/workbook.xml",
        `<workbook xmlns:r="${kind}"><sheets>${each((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"/>`)}</sheets></workbook>`,
      ],
      [
        "xl/_rels/workbook.xml.rels",
        `<Relationships>${each((_, at) => `<Relationship Id="s${at}" Type="${kind}/worksheet" Target="worksheets/${at}.xml"/>`)}</Relationships>`,
      ],
      ...Object.values(sheets).map((rows, at) => [`xl/worksheets/${at}.xml`, sheet(rows)]),
    ],
    mostStated,
  );
}

const short = (number) => Buffer.from(Uint16Array.of(number).buffer);
const long = (number) => Buffer.from(Uint32Array.of(number).buffer);

function zip(parts, mostStated) {
  let [body, index] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [path, content] of parts) {
    const [name, packed] = [Buffer.from(path), deflateRawSync(content, { level: 1 })];
    const sizes = [crc32(content), packed.length, Math.min(content.length, mostStated)].map(long);
    const fields = [...[20, 0, 8, 0, 33].map(short), ...sizes, short(name.length), short(0)];
    index = Buffer.concat([index, long(0x02014b50), short(20), ...fields, Buffer.alloc(10), long(body.length), name]);
    body = Buffer.concat([body, long(0x04034b50), ...fields, name, packed]);
  }
  const end = [
    long(0x06054b50),
    ...[0, 0, parts.length, parts.length].map(short),
    long(index.length),
    long(body.length),
    short(0),
  ];
  return Buffer.concat([body, index, ...end]);
}
