import type { JSX } from "preact";
import { nodeIndex, nodes } from "../../state/document/document.js";
import { TextBox } from "./controls.js";

const MOST_SUGGESTED = 500;

/** The IDs that every `NodeBox` suggests. */
export function NodeSuggestions(): JSX.Element {
  return (
    <datalist id="node-ids">
      {nodes.value.length <= MOST_SUGGESTED && nodes.value.map(({ id }) => <option key={id} value={id} />)}
    </datalist>
  );
}

/** Picks a node by its typed ID. */
export function NodeBox({
  label,
  placeholder = label,
  value = "",
  onPick,
}: {
  label: string;
  placeholder?: string;
  value?: string;
  onPick(id: string): void;
}): JSX.Element {
  const pick = (id: string): string | null => {
    if (nodeIndex.value.has(id)) onPick(id);
    return id === "" || nodeIndex.value.has(id) ? null : `There is no node "${id}".`;
  };
  return <TextBox label={label} placeholder={placeholder} value={value} list="node-ids" onCommit={pick} />;
}
