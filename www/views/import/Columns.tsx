// A file's first rows, with a choice of role above each column.

import type { JSX } from "preact";
import type { Mapping, Survey } from "../../engine/types.js";
import { shorten } from "../common/format.js";
import { Select } from "./Select.js";
import { answer, questionOf } from "./answer.js";

type Role = Mapping["roles"][number];

const ROLES: [Role, string][] = [
  ["unused", "Not used"],
  ["node", "Node"],
  ["time", "Time"],
  ["value", "Value"],
  ["sensor", "One sensor"],
  ["qualifier", "Qualifier"],
  ["quantity", "Quantity"],
  ["unit", "Unit"],
];
/** Only one column can have each of these. */
const SINGLE = new Set<Role>(["node", "value", "quantity", "unit"]);

/** A guess that is in question stays open until the user speaks of it, or says that all is right. */
export function changeMapping(change: (mapping: Mapping) => Partial<Mapping>): void {
  answer((latest) => {
    const shown = latest.form?.survey?.mapping;
    if (!shown) return {};
    const settled = questionOf(latest) === "columns" ? { ...latest.options.mapping, roles: shown.roles } : shown;
    return { mapping: { ...settled, ...change(settled) } };
  });
}

function setRole(column: number, role: Role): void {
  changeMapping(({ roles, quantity, time_unit }) => {
    const touches = (other: Role): boolean => other === role || other === roles[column];
    return {
      roles: roles.map((old, at) => (at === column ? role : old === role && SINGLE.has(role) ? "unused" : old)),
      quantity: touches("quantity") ? undefined : quantity,
      time_unit: touches("time") ? undefined : time_unit,
    };
  });
}

export function Columns({ survey: { headings, rows, mapping } }: { survey: Survey }): JSX.Element {
  const roleOf = (column: number): Role => mapping.roles[column] ?? "unused";
  return (
    <div class="first-rows" role="group" aria-label="The first rows" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {headings.map((heading, column) => (
              <th key={column} scope="col" data-role={roleOf(column)}>
                <Select
                  label={`Role of ${heading || `column ${column + 1}`}`}
                  value={roleOf(column)}
                  options={ROLES}
                  onChange={(role) => setRole(column, role)}
                />
                <span title={heading}>{shorten(heading, 24)}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column} data-role={roleOf(column)}>
                  {shorten(cell, 26)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
