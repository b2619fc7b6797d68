import { useMemo } from "preact/hooks";
import { useDistrict } from "../controls/context";
import { GROUP, groupsOf } from "./bits";
import type { Bit } from "./types";
import { linkWords } from "./words";

const COLUMNS = Array.from({ length: GROUP }, (_, index) => index + 1);
const SIGNS = { one: "1", zero: "0", unknown: "?" };

export interface Showing {
  state: keyof typeof SIGNS;
  /** In place of the bit's digit. */
  sign?: string;
  changed?: boolean;
  contradictory?: boolean;
}

interface Props {
  bits: Bit[];
  matches: (bit: Bit) => boolean;
  show: (bit: Bit) => Showing;
}

/** Groups by eight bits. A search keeps the groups in which it finds something. */
export function Matrix({ bits, matches, show }: Props) {
  const say = linkWords.value;
  const { catalogue } = useDistrict();
  const groups = useMemo(() => groupsOf(bits), [bits]);
  const cell = (bit: Bit | undefined, column: number) => {
    if (!bit) return <td key={column} />;
    const { state, sign, changed, contradictory } = show(bit);
    const marks = [
      changed && "changed",
      contradictory && "contradictory",
      !matches(bit) && "aside",
    ];
    // A name that two lines share has its line's id after it.
    const [, name = bit.name, place] = /^(.+) \[(.+)\]$/.exec(bit.name) ?? [];
    const about = [
      `${bit.group}.${bit.bit} ${bit.name}`,
      `${bit.object ? catalogue.name(bit.object) : say.controller}: ${bit.meaning}`,
      bit.inverted && say.inverted,
      contradictory && say.contradictory,
    ];
    return (
      <td key={column} title={about.filter(Boolean).join("\n")}>
        <div class={["bit", state, ...marks].filter(Boolean).join(" ")} data-bit={bit.name}>
          <span class={bit.inverted ? "inverted" : undefined}>{name}</span>
          <b>
            {contradictory && "! "}
            {sign ?? SIGNS[state]}
          </b>
          {place && <small>{place}</small>}
        </div>
      </td>
    );
  };
  return (
    <table class="bit-matrix">
      <thead>
        <tr>
          <th>{say.group}</th>
          {COLUMNS.map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {groups
          .filter(([, row]) => row.some((bit) => bit && matches(bit)))
          .map(([group, row]) => (
            <tr key={group}>
              <th scope="row">{group}</th>
              {row.map(cell)}
            </tr>
          ))}
      </tbody>
    </table>
  );
}
