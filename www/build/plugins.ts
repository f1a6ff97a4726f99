// Vite plugins for what the two builds of the page need beyond bundling.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { type Plugin, type Rolldown, transformWithOxc } from "vite";
import { MODENA } from "../examples/modena.js";

/** The one-file copy travels alone, so it carries these in a comment. The site's build writes the last. */
const NOTICES = ["NOTICE.md", "dist/licences.md"];

function sha256(content: string | Uint8Array): string {
  return `sha256-${createHash("sha256").update(content).digest("base64")}`;
}

/** Puts a Content-Security-Policy first in the head. The one outside address is the Modena example's download. */
function withPolicy(html: string, sources: Record<"script" | "style" | "worker" | "connect", string>): string {
  const policy = [
    "default-src 'none'",
    `script-src ${sources.script} 'wasm-unsafe-eval'`,
    `style-src ${sources.style}`,
    `worker-src ${sources.worker}`,
    `connect-src ${sources.connect} ${MODENA.url}`,
    "img-src data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  return html.replace(
    /<meta charset[^>]*>/,
    `$&\n    <meta http-equiv="Content-Security-Policy" content="${policy}" />`,
  );
}

function pageOf(bundle: Rolldown.OutputBundle): Rolldown.OutputAsset {
  return bundle["index.html"] as Rolldown.OutputAsset;
}

/** The page downloads each engine once and hands it round, so the glue's own way to find one would only bundle a copy. */
export function withoutDefaultWasm(): Plugin {
  return {
    name: "without-default-wasm",
    enforce: "pre",
    transform: (code, id) =>
      /headwater\.js$|epanet-js/.test(id)
        ? code
            .replace(/new URL\('(headwater_bg|\.\/EpanetEngine).wasm', import.meta.url\)/, "undefined")
            .replaceAll("import.meta.url", '""')
        : null,
  };
}

/** Adds the policy, and the service worker with the list of this release's files. */
export function hostedSite(): Plugin {
  return {
    name: "hosted-site",
    enforce: "post",
    apply: "build",
    async generateBundle(_, bundle) {
      const page = pageOf(bundle);
      page.source = withPolicy(String(page.source), {
        script: "'self'",
        style: "'self'",
        worker: "'self'",
        connect: "'self'",
      });
      const release = {
        page: sha256(page.source),
        assets: Object.keys(bundle).filter((file) => file.startsWith("assets/")),
      };
      const source = readFileSync(new URL("service-worker.js", import.meta.url), "utf8");
      const { code } = await transformWithOxc(source, "service-worker.js");
      this.emitFile({
        type: "asset",
        fileName: "sw.js",
        source: `const RELEASE = ${JSON.stringify(release)};\n${code}`,
      });
    },
  };
}

/** Folds the script, styles, workers and engines into `headwater.html`. */
export function singleFile(): Plugin {
  return {
    name: "single-file",
    config: () => ({ resolve: { alias: [{ find: /\?worker$/, replacement: "?worker&inline" }] } }),
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const files = Object.values(bundle);
        const text = (ending: string): string => {
          const file = files.find(({ fileName }) => fileName.endsWith(ending));
          return file?.type === "chunk" ? file.code : String(file?.source ?? "");
        };
        const script = text(".js").replaceAll(/<(?=\/script|!--)/gi, "\\x3c");
        const [style, notices] = [
          text(".css"),
          NOTICES.map((file) => readFileSync(file, "utf8"))
            .join("\n")
            .replaceAll("-->", "- >"),
        ];
        const sources = {
          script: `'${sha256(script)}'`,
          style: `'${sha256(style)}'`,
          worker: "blob:",
          connect: "data:",
        };
        const html = withPolicy(String(pageOf(bundle).source), sources)
          .replace(/<script[^>]*><\/script>/, "")
          .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${style}</style>`)
          .replace("</body>", () => `<script type="module">${script}</script>\n<!--\n${notices}-->\n</body>`);
        for (const name of Object.keys(bundle)) delete bundle[name];
        this.emitFile({ type: "asset", fileName: "headwater.html", source: html });
      },
    },
  };
}
