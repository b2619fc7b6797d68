import { scaleLinear } from "d3-scale";
import { figure } from "../preferences";
import { Key, Plot } from "./plot";
import { categoriesOf, type Report, type Service } from "./types";
import { reportWords } from "./words";

const ROW = 22;
const BAR = 13;
const NAMES = 160;

export function DelayBars({ report }: { report: Report }) {
  const say = reportWords.value;
  const categories = categoriesOf(report);
  const totals = report.total.delay_minutes;
  const services = Object.keys(say.services) as Service[];
  const legend = categories.map(([category]) => (
    <Key key={category} swatch={category} name={say.categories[category].toLowerCase()} />
  ));
  return (
    <Plot title={say.byCause} height={services.length * ROW} legend={legend}>
      {(width) => {
        const x = scaleLinear([0, Math.max(10, ...Object.values(totals))], [NAMES, width - 44]);
        return services.map((service, row) => {
          let sum = 0;
          return (
            <g key={service} transform={`translate(0 ${row * ROW})`}>
              <text y={BAR - 2} class={totals[service] ? "name" : ""}>
                {say.services[service]}
              </text>
              {categories.map(([category, { delay_minutes }]) => {
                const minutes = delay_minutes[service] ?? 0;
                sum += minutes;
                const [left, right] = [x(sum - minutes), x(sum)];
                return (
                  <g key={category} class={category}>
                    <title>{`${say.categories[category]}: ${minutes} ${say.minutes}`}</title>
                    <rect x={left} width={right - left} height={BAR} />
                    {right - left > 22 && minutes !== totals[service] && (
                      <text x={left + 4} y={BAR - 3} class="part">
                        {minutes}
                      </text>
                    )}
                  </g>
                );
              })}
              <text x={x(sum) + (sum ? 6 : 0)} y={BAR - 2} class={sum ? "value" : ""}>
                {sum || "—"}
              </text>
            </g>
          );
        });
      }}
    </Plot>
  );
}

export function SpeedBars({ report }: { report: Report }) {
  const say = reportWords.value;
  const rows = categoriesOf(report).flatMap(([category, figures]) =>
    [
      { name: say.categories[category], speed: figures.speed, main: true },
      { name: say.odd, speed: figures.speed_by_direction.odd, main: false },
      { name: say.even, speed: figures.speed_by_direction.even, main: false },
    ].flatMap(({ speed, ...row }) => {
      const { technical, sectional } = speed ?? {};
      return technical && sectional ? [{ ...row, category, technical, sectional }] : [];
    }),
  );
  const fastest = Math.max(10, ...rows.map((row) => row.technical));
  const legend = [
    <Key key="sectional" swatch="" name={say.sectional} />,
    <Key key="technical" swatch="faint" name={say.technical} />,
  ];
  return (
    <Plot title={say.speeds} height={rows.length * ROW} legend={legend}>
      {(width) => {
        const x = scaleLinear([0, fastest], [0, Math.max(0, width - NAMES - 50)]);
        return rows.map(({ name, category, technical, sectional, main }, row) => {
          const bar = { x: NAMES - 40, y: main ? 0 : 4, height: main ? BAR : 5 };
          return (
            <g key={category + name} class={category} transform={`translate(0 ${row * ROW})`}>
              <text x={main ? 0 : 12} y={BAR - 2} class={main ? "name" : ""}>
                {name}
              </text>
              <rect {...bar} width={x(technical)} class="faint" />
              <rect {...bar} width={x(sectional)} />
              <text x={bar.x + x(technical) + 6} y={BAR - 2} class={main ? "value" : ""}>
                {figure(sectional)} / {figure(technical)}
              </text>
            </g>
          );
        });
      }}
    </Plot>
  );
}
