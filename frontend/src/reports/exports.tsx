import { API } from "../api/http";
import { useDistrict } from "../controls/context";
import { language } from "../preferences";
import { reportWords } from "./words";

const TABLES = {
  report: ["summary", "delays", "speeds", "trains"],
  annex: ["events", "trains", "marks", "corrections"],
} as const;

export function Exports({ period }: { period: string }) {
  const { path } = useDistrict();
  const say = reportWords.value;
  const link = (paper: keyof typeof say, query: string, name: string, style = "file") => (
    <a
      key={query}
      class={style}
      href={`${API}${path}/exports/${paper}?${period}&${query}&language=${language.value}`}
      aria-label={`${say[paper]}: ${style === "file" ? name : `CSV, ${name}`}`}
      download
    >
      {name}
    </a>
  );
  return (
    <article class="whole exports" aria-label={say.exports}>
      <nav>
        <h3>{say.graph}</h3>
        {link("graph", "format=pdf&paper=A3", "PDF A3")}
        {link("graph", "format=pdf&paper=A4", "PDF A4")}
        {link("graph", "format=svg&paper=A3", "SVG")}
      </nav>
      {(["report", "annex"] as const).map((paper) => (
        <nav key={paper}>
          <h3>{say[paper]}</h3>
          {link(paper, "format=xlsx", "XLSX")}
          <small>CSV:</small>
          {TABLES[paper].map((table) =>
            link(paper, `format=csv&table=${table}`, say.tables[table], "table"),
          )}
        </nav>
      ))}
      <nav>
        <h3>{say.orders}</h3>
        {link("orders", "format=xlsx", "XLSX")}
        {link("orders", "format=csv", "CSV")}
      </nav>
    </article>
  );
}
