import { type Glance, LATE, type Outline } from "./watch";

const DIGIT = 6.9;
const LETTER = 6;
const MARGIN = 30;

interface Props {
  strip: Outline["strips"][number];
  trains: Glance["trains"];
  silent: string[];
  width: number;
  /** Kilometres to the full width; a branch is drawn to its main line's scale. */
  span: number;
}

/** Takes the stretches of one row that are still free, first come first served. */
export function lane(): (middle: number, width: number) => boolean {
  const taken: [number, number][] = [];
  return (middle, width) => {
    const [left, right] = [middle - width / 2, middle + width / 2];
    if (taken.some(([from, to]) => left < to && from < right)) return false;
    taken.push([left, right]);
    return true;
  };
}

/** One line: odd trains below it running right, even ones above. Crowded ones lose their number. */
export function Strip({ strip, trains, silent, width, span }: Props) {
  const x = (at: number) => MARGIN + ((at - strip.start) / (span || 1)) * (width - 2 * MARGIN);
  const [names, above, below] = [lane(), lane(), lane()];
  const [first, ...others] = strip.stations;
  const inTurn = [first, others.pop(), ...others].filter((station) => !!station);
  const latestFirst = trains.toSorted((a, b) => (b.delay ?? 0) - (a.delay ?? 0));
  return (
    <svg class="strip" width={width} height={58} aria-hidden="true">
      <path class="rail" d={`M${x(strip.start)} 22H${x(strip.end)}`} />
      {inTurn.map(({ id, name, at }) => {
        const room = name.length * LETTER + 10;
        const middle = Math.min(Math.max(x(at), room / 2), width - room / 2);
        return (
          <g key={id} class={silent.includes(id) ? "station silent" : "station"}>
            <title>{name}</title>
            {silent.includes(id) ? (
              <path d={`M${x(at) - 4} 18l8 8m0-8-8 8`} />
            ) : (
              <circle cx={x(at)} cy={22} r={2.8} />
            )}
            {names(middle, room) && (
              <text x={middle} y={50}>
                {name}
              </text>
            )}
          </g>
        );
      })}
      {latestFirst
        .map(({ number, category, at, direction, delay, doubtful }, index) => {
          const late = delay && delay >= LATE ? ` +${delay}` : "";
          const text = `${number}${doubtful ? "?" : ""}${late}`;
          const way = direction === "even" ? -1 : 1;
          const half = (text.length * DIGIT) / 2 + 3;
          const middle = Math.min(Math.max(x(at), half + 5), width - half - 5);
          const named = (way < 0 ? above : below)(middle, 2 * half + 6);
          const nose = direction ? 5 : 0;
          return (
            <g
              key={index}
              class={`dot ${category}${late ? " late" : ""}`}
              transform={`translate(${named ? middle : x(at)} ${22 + way * 11})`}
            >
              <title>{text}</title>
              <path
                transform={`scale(${way} 1)`}
                d={named ? `M${-half}-6H${half}l${nose} 6L${half} 6H${-half}z` : "M-3-4 4 0-3 4z"}
              />
              {named && <text>{text}</text>}
            </g>
          );
        })
        .reverse()}
    </svg>
  );
}
