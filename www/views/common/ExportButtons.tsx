import { Download } from "lucide-preact";
import type { JSX } from "preact";
import type { Format } from "./exporting.js";

export function ExportButtons({ what, onExport }: { what: string; onExport(format: Format): void }): JSX.Element {
  return (
    <span class="row">
      {(["svg", "png"] as const).map((format) => (
        <button
          key={format}
          type="button"
          aria-label={`Save the ${what} as ${format.toUpperCase()}`}
          onClick={() => onExport(format)}
        >
          <Download size={14} aria-hidden="true" />
          {format.toUpperCase()}
        </button>
      ))}
    </span>
  );
}
