/** One post's signal table, with what its bits and registers hold now. */

import { useState } from "preact/hooks";
import { useDistrict } from "../controls/context";
import { figure, words } from "../preferences";
import { placeOf } from "./bits";
import { Matrix, type Showing } from "./matrix";
import type { Bit, SignalTable } from "./types";
import type { Look } from "./watch";
import { linkWords } from "./words";

const TABS = ["telesignals", "telecontrols", "registers"] as const;

export function Tables({ look }: { look: Look }) {
  const say = linkWords.value;
  const { catalogue, zone } = useDistrict();
  const [tab, setTab] = useState<keyof SignalTable>("telesignals");
  const [sought, setSought] = useState("");
  const { table, link, changed } = look;
  const command = link.recent.find(({ kind }) => kind === "telecontrol");
  const matches = ({ name, object }: Pick<Bit, "name" | "object">) =>
    `${name} ${catalogue.name(object ?? "")}`.toLowerCase().includes(sought.trim().toLowerCase());

  const telesignal = (bit: Bit): Showing => {
    const place = placeOf(bit);
    const digit = link.bits[place];
    return {
      state: digit === "1" ? "one" : digit === "0" ? "zero" : "unknown",
      changed: changed.has(place),
      contradictory: link.contradictory.includes(place),
    };
  };
  const button = (bit: Bit): Showing => {
    const turn = (command?.buttons.indexOf(placeOf(bit)) ?? -1) + 1;
    return turn ? { state: "one", sign: `№${turn}` } : { state: "zero", sign: "" };
  };
  const notes = {
    telesignals: link.polled ? say.polled : say.derived,
    telecontrols: command ? say.lastCommand(zone.seconds(Date.parse(command.time))) : say.noCommand,
    registers: link.polled ? say.polled : say.reported,
  };
  return (
    <section class="link-tables">
      <div class="tools">
        {TABS.map((each) => (
          <button key={each} type="button" aria-pressed={each === tab} onClick={() => setTab(each)}>
            {say.tabs[each]} <small>{table[each].length}</small>
          </button>
        ))}
        <input
          type="search"
          value={sought}
          placeholder={say.find}
          aria-label={say.find}
          onInput={(event) => setSought(event.currentTarget.value)}
        />
      </div>
      <Doubts look={look} />
      <div class="sheet">
        {tab === "registers" ? (
          <Registers look={look} matches={matches} />
        ) : (
          <Matrix
            bits={table[tab]}
            matches={matches}
            show={tab === "telesignals" ? telesignal : button}
          />
        )}
        {!table[tab].some(matches) && <p class="quiet">{say.nothing}</p>}
      </div>
      <footer>
        {tab === "telesignals" && <Lately look={look} />}
        {tab === "telesignals" && <Key />}
        <small>{notes[tab]}</small>
      </footer>
    </section>
  );
}

/** The bits themselves may be far down the matrix. */
function Doubts({ look: { link, table } }: { look: Look }) {
  const say = linkWords.value;
  const atOdds = table.telesignals.filter((bit) => link.contradictory.includes(placeOf(bit)));
  const named = atOdds.map(({ name, group, bit }) => `${name} (${group}.${bit})`);
  return (
    <div class="doubts" role="status">
      {link.distrust && <em>{say.distrust[link.distrust] ?? link.distrust}</em>}
      {!link.distrust && !link.up && /[01]/.test(link.bits) && <em>{say.notBelieved}</em>}
      {named.length > 0 && <em>{say.atOdds(named.join(", "))}</em>}
    </div>
  );
}

function Lately({ look: { link, table, changed } }: { look: Look }) {
  const when = (bit: Bit) => changed.get(placeOf(bit)) ?? 0;
  const named = table.telesignals
    .filter(when)
    .sort((a, b) => when(b) - when(a))
    .map((bit) => `${bit.name}=${link.bits[placeOf(bit)]} (${bit.group}.${bit.bit})`);
  return (
    <p class="lately">
      <small>{linkWords.value.lately}</small> {named.join(", ") || "—"}
    </p>
  );
}

function Key() {
  const say = linkWords.value;
  return (
    <ul class="bit-key">
      <li class="bit zero changed">{say.changed}</li>
      <li class="bit zero contradictory">! {say.contradictory}</li>
      <li class="bit unknown">? {words.value.unknown}</li>
      <li class="bit zero">
        <span class="inverted">{say.inverted}</span>
      </li>
    </ul>
  );
}

type Register = SignalTable["registers"][number];

function Registers({ look, matches }: { look: Look; matches: (register: Register) => boolean }) {
  const say = linkWords.value;
  const { catalogue } = useDistrict();
  const units: Record<string, string> = words.value.equipment.units;
  const row = (register: Register, index: number) => {
    const { number, name, object, meaning } = register;
    const reading = look.link.readings[index];
    return (
      <tr key={number}>
        <td>{number}</td>
        <th scope="row">{name}</th>
        <td>{reading == null ? "—" : `${figure(reading)} ${units[meaning] ?? ""}`}</td>
        <td>{say.readings[meaning] ?? meaning}</td>
        <td>{object ? catalogue.name(object) : say.controller}</td>
      </tr>
    );
  };
  return (
    <table class="registers">
      <thead>
        <tr>
          {say.registerHeads.map((head) => (
            <th key={head}>{head}</th>
          ))}
        </tr>
      </thead>
      <tbody>{look.table.registers.map((each, index) => matches(each) && row(each, index))}</tbody>
    </table>
  );
}
