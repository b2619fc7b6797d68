/** The fields that describe a user or a token. */

import { useState } from "preact/hooks";
import type { Line } from "../api/types";
import type { Holder, Role } from "./accounts";
import { adminWords } from "./words";

const SHORTEST_PASSWORD = 8;
const ROLES_WITH_STATIONS: Role[] = ["dispatcher", "supervisor", "duty_officer", "integrator"];

export const ticked = (form: FormData, name: string) => form.getAll(name).map(String);

export function holderIn(form: FormData): Holder {
  const [name, role] = [String(form.get("name")).trim(), form.get("role") as Role];
  return { name, role, stations: ticked(form, "stations") };
}

interface HolderProps {
  roles: [Role, ...Role[]];
  lines: Line[];
  taken?: string[];
}

export function HolderFields({ roles, lines, taken = [] }: HolderProps) {
  const say = adminWords.value;
  const [role, setRole] = useState(roles[0]);
  const stations = lines.flatMap((line) => line.stations);
  const posts = lines.flatMap((line) => line.objects.map((object) => object.post));
  const checkName = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) =>
    input.setCustomValidity(taken.includes(input.value.trim()) ? say.nameTaken : "");
  return (
    <>
      <label>
        {say.name}
        <input name="name" required maxLength={100} autocomplete="off" onInput={checkName} />
      </label>
      <label>
        {say.role}
        <select name="role" value={role} onChange={(e) => setRole(e.currentTarget.value as Role)}>
          {roles.map((each) => (
            <option key={each} value={each}>
              {say.roles[each][0]}
            </option>
          ))}
        </select>
      </label>
      <small>{say.roles[role][1]}</small>
      {ROLES_WITH_STATIONS.includes(role) && (
        <Ticks name="stations" choices={new Map(stations.map(({ id, name }) => [id, name]))} />
      )}
      {role === "post" && <Ticks name="posts" choices={new Map(posts.map((id) => [id, id]))} />}
    </>
  );
}

function Ticks({ name, choices }: { name: "stations" | "posts"; choices: Map<string, string> }) {
  const say = adminWords.value;
  return (
    <fieldset>
      <legend>
        {say[name]} <small>{say.noneIsAll}</small>
      </legend>
      {[...choices].map(([id, text]) => (
        <label key={id}>
          <input type="checkbox" name={name} value={id} />
          {text}
        </label>
      ))}
    </fieldset>
  );
}

export function PasswordField() {
  const say = adminWords.value;
  return (
    <label>
      {say.password}
      <input
        name="password"
        type="password"
        required
        minLength={SHORTEST_PASSWORD}
        placeholder={say.passwordRule(SHORTEST_PASSWORD)}
        autocomplete="new-password"
      />
    </label>
  );
}
