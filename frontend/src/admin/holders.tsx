import type { ComponentChild } from "preact";
import type { Line } from "../api/types";
import { language } from "../preferences";
import type { Token, User } from "./accounts";
import { adminWords } from "./words";

interface Props<T> {
  holders: T[];
  lines: Line[];
  actions: (holder: T) => ComponentChild;
}

/** The table of users, or of tokens. */
export function Holders<T extends User | Token>({ holders, lines, actions }: Props<T>) {
  const say = adminWords.value;
  const names = new Map(lines.flatMap((line) => line.stations).map(({ id, name }) => [id, name]));
  const reach = (holder: User | Token) => [
    ...holder.stations.map((id) => names.get(id) ?? id),
    ...("posts" in holder ? holder.posts : []),
  ];
  return (
    <table>
      <thead>
        <tr>
          <th>{say.name}</th>
          <th>{say.role}</th>
          <th>{say.reach}</th>
          <th>{say.created}</th>
          <td />
        </tr>
      </thead>
      <tbody>
        {holders.map((holder) => (
          <tr key={"id" in holder ? holder.id : holder.name}>
            <th scope="row">{holder.name}</th>
            <td>{say.roles[holder.role][0]}</td>
            <td>{reach(holder).join(", ") || <span class="quiet">{say.everywhere}</span>}</td>
            <td class="quiet">{new Date(holder.created).toLocaleDateString(language.value)}</td>
            <td class="actions">{actions(holder)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
