// Three builds: the site, its one-file copy, and the command line with the library.

import { fileURLToPath } from "node:url";
import { type UserConfig, defineConfig } from "vite";
import { hostedSite, singleFile, withoutDefaultWasm } from "./www/build/plugins.js";

const noTransitions = fileURLToPath(new URL("www/build/no-transitions.ts", import.meta.url));

const site: UserConfig = {
  base: "./",
  envPrefix: "HEADWATER_",
  resolve: { alias: { "d3-transition": noTransitions, "d3-interpolate": noTransitions } },
  // Classic workers, unlike module workers, also start from a page that was opened as a file.
  worker: { format: "iife", plugins: () => [withoutDefaultWasm()] },
  // `npm run dev` would otherwise meet the workers' packages in the middle of an import.
  optimizeDeps: { entries: ["index.html", "www/worker/*.worker.ts"] },
  build: {
    modulePreload: false,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 4000,
    license: { fileName: "licences.md" },
  },
};

const builds: Record<string, UserConfig> = {
  site: { ...site, plugins: [withoutDefaultWasm(), hostedSite()] },
  "single-file": {
    ...site,
    plugins: [withoutDefaultWasm(), singleFile()],
    build: {
      ...site.build,
      emptyOutDir: false,
      license: false,
      assetsInlineLimit: () => true,
      rolldownOptions: { output: { codeSplitting: false } },
    },
  },
  node: {
    ssr: { noExternal: true },
    build: {
      ssr: true,
      outDir: "lib",
      assetsInlineLimit: () => true,
      license: { fileName: "licences.md" },
      rolldownOptions: {
        input: { cli: "www/cli/main.ts", api: "www/api.ts", helper: "www/node/helper.ts" },
        output: { chunkFileNames: "[name].js" },
      },
    },
  },
};

export default defineConfig(({ mode }) => builds[mode] ?? builds.site);
