import { figure, language } from "../preferences";
import { categoriesOf, delayOf, type Figures, type Report, type Share } from "./types";
import { reportWords } from "./words";

const SHARES = [
  "departed_on_time",
  "ran_on_time",
  "delay_reduced",
  "ran_late",
  "arrived_on_time",
] as const;

function hundredths(value: number | null): string {
  const digits = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
  return value?.toLocaleString(language.value, digits) ?? "—";
}

export function FigureTable({ report }: { report: Report }) {
  const say = reportWords.value;
  return (
    <article class="whole">
      <table class="figures">
        <thead>
          <tr>
            <th>
              <h3>{say.figures}</h3>
            </th>
            <th>{say.trains}</th>
            {SHARES.map((name) => (
              <th key={name}>{say[name]}</th>
            ))}
            <th>{say.delayHours}</th>
            <th>{say.trainKm}</th>
            <th>{say.coefficient}</th>
          </tr>
        </thead>
        <tbody>
          {categoriesOf(report).map(([category, figures]) => (
            <tr key={category} class={category}>
              <th>
                <i class="swatch" /> {say.categories[category]}{" "}
                <small>{say.tolerance(report.tolerances[category] ?? 0)}</small>
              </th>
              <Cells figures={figures} />
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th>{say.all}</th>
            <Cells figures={report.total} />
          </tr>
        </tfoot>
      </table>
    </article>
  );
}

function Cells({ figures }: { figures: Figures }) {
  return (
    <>
      <td>{figures.trains}</td>
      {SHARES.map((name) => (
        <ShareCell key={name} share={figures[name]} />
      ))}
      <td>{hundredths(delayOf(figures) / 60)}</td>
      <td>{figure(Math.round(figures.speed.train_km))}</td>
      <td>{hundredths(figures.speed.coefficient)}</td>
    </>
  );
}

function ShareCell({ share }: { share: Share }) {
  if (share.percent === null) return <td class="quiet">—</td>;
  return (
    <td class={share.trains ? "" : "quiet"}>
      {figure(share.percent)} %
      <small class="count">
        {share.trains} {reportWords.value.of} {share.of}
      </small>
    </td>
  );
}
