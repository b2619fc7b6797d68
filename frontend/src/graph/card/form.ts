import type { Thread } from "../../api/types";
import type { Field, Form } from "../editing/form";
import type { Pencil } from "../editing/pencil";
import { graphWords } from "../words";

const INDEX = "\\s*[0-9]{4}[ \\-]?[0-9]{2,3}[ \\-]?[0-9]{4}\\s*";

/** Sends only what was changed, so that it cannot undo what an integrator fills in meanwhile. */
export function fillCard({ id, number, card }: Thread, pencil: Pencil): Form {
  const say = graphWords.value;
  const fields = [
    { name: "index", type: "text", pattern: INDEX, blank: "0000-000-0000", wide: true },
    { name: "mass", type: "decimal", min: 1, max: 50_000 },
    { name: "length", type: "decimal", min: 10, max: 5000 },
    { name: "locomotive", type: "text", max: 100 },
    { name: "driver", type: "text", max: 100 },
  ] as const satisfies Field[];
  return {
    title: say.actions.card,
    subject: `${say.fields.train} ${number}`,
    fields: () => fields.map((field) => ({ ...field, value: card?.[field.name]?.toString() })),
    async send(answers) {
      const changed = fields.filter(({ name }) => answers[name] !== card?.[name]);
      const body = Object.fromEntries(changed.map(({ name }) => [name, answers[name] ?? null]));
      if (changed.length) await pencil.write("/cards", { train: id, ...body });
    },
  };
}
