// Fetches a tool's released binaries.

import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { run } from "../shell.mjs";

/** A network that is silent for this long is taken to be absent. */
const PATIENCE_MS = 5000;

/** As both tools name their releases. Windows on Arm runs the x64 ones. */
export const SYSTEM = {
  "linux x64": "x86_64-unknown-linux-musl",
  "linux arm64": "aarch64-unknown-linux-musl",
  "darwin x64": "x86_64-apple-darwin",
  "darwin arm64": "aarch64-apple-darwin",
  "win32 x64": "x86_64-pc-windows-msvc",
  "win32 arm64": "x86_64-pc-windows-msvc",
}[`${process.platform} ${process.arch}`];

async function fetchBytes(url, patienceMs) {
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(new Error(`no answer for ${patienceMs / 1000} s`)), patienceMs);
  try {
    const response = await fetch(url, { signal: silence.signal });
    if (!response.ok) throw new Error(`status ${response.status}`);
    const chunks = [];
    for await (const chunk of response.body) {
      chunks.push(chunk);
      timer.refresh();
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

/** Puts the named programs of a .tar.gz into a folder. */
export async function downloadPrograms(url, programs, folder, patienceMs = PATIENCE_MS) {
  const archive = await fetchBytes(url, patienceMs);
  const scratch = mkdtempSync(join(tmpdir(), "headwater-"));
  try {
    writeFileSync(join(scratch, "release.tar.gz"), archive);
    // GNU tar would take a Windows drive letter for a host, so the path is relative.
    await run("tar", ["-xzf", "release.tar.gz"], { cwd: scratch }).catch(() => {
      throw new Error("it could not be unpacked");
    });
    mkdirSync(folder, { recursive: true });
    for (const file of readdirSync(scratch, { recursive: true })) {
      if (programs.includes(basename(file, ".exe"))) cpSync(join(scratch, file), join(folder, basename(file)));
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
