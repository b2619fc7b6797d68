import { API } from "../../api/http";
import { MINUTE } from "../../district/zone";
import { language } from "../../preferences";
import { whenOf } from "../marks/describe";
import type { GraphView } from "../view";
import { graphWords } from "../words";

const FILES = [
  { format: "pdf", paper: "A3" },
  { format: "pdf", paper: "A4" },
  { format: "svg", paper: "A3" },
  { format: "svg", paper: "A4" },
];

/** The hours on screen as a file. */
export function ExportLinks({ view }: { view: GraphView }) {
  const { district } = view.controls;
  const [from = "", to = ""] = view.hours.bounds.value.map((time) =>
    new Date(Math.round(time / MINUTE) * MINUTE).toISOString(),
  );
  return (
    <>
      <h2 class="heading">
        {graphWords.value.export.period}
        <small>
          {whenOf(from, district)} – {whenOf(to, district)}
        </small>
      </h2>
      <div class="command-list">
        {FILES.map((file) => {
          const query = new URLSearchParams({ from, to, ...file, language: language.value });
          const name = `${file.format.toUpperCase()} ${file.paper}`;
          return (
            <a key={name} href={`${API}${district.path}/exports/graph?${query}`} download>
              {name}
            </a>
          );
        })}
      </div>
    </>
  );
}
