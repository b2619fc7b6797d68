import { words } from "../preferences";
import { useDistrict } from "./context";
import type { Target } from "./controls";

/** What a target is called, and where it is. */
export function Heading({ target }: { target: Target }) {
  const { catalogue, picture, threads } = useDistrict();
  const { id } = target;
  const kind =
    target.kind === "object" ? (catalogue.objects.get(id)?.kind ?? "section") : target.kind;
  const name =
    kind === "train"
      ? (picture.trains.value[id] ?? threads.executed.value.get(id))?.number
      : catalogue.name(id);
  return (
    <h2 class="heading">
      <span>
        {words.value.kinds[kind]} <b>{name}</b>
      </span>
      {target.kind === "object" && <small>{catalogue.place(id)}</small>}
    </h2>
  );
}
