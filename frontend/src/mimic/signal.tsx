import type { SignalShape } from "../api/types";
import { useDistrict } from "../controls/context";
import { type Lamp, lampsOf } from "./aspects";
import { headLength, LAMP, MAST } from "./scene";

const RADIUS = LAMP / 2 - 0.4;

export function Signal({ shape }: { shape: SignalShape }) {
  const { picture, catalogue } = useDistrict();
  const object = catalogue.objects.get(shape.id);
  const { aspect, red_failed, green_failed } = picture.values(shape.id);
  const lit = lampsOf(aspect, object?.role);
  const ahead = shape.faces === "right" ? 1 : -1;
  const head = headLength(shape);
  // An aspect with more lamps than the head has room for is drawn smaller.
  const count = Math.max(1, lit?.lamps.length ?? 0);
  const size = Math.min(object?.role === "block" ? 0.85 : 1, (head - 1) / (count * LAMP));
  const mast = head - count * LAMP * size;
  const centre = (index: number) =>
    `translate(${head - (index + 0.5) * LAMP * size}) scale(${size})`;
  return (
    <g
      class={`signal ${object?.role} ${lit ? "" : "unknown"}`}
      data-object={shape.id}
      data-aspect={aspect}
      transform={`translate(${shape.at})`}
    >
      <g transform={`scale(${ahead} 1)`}>
        <rect
          class="reach"
          x={-shape.name_width - 2}
          y={-7.5}
          width={shape.name_width + head + 4}
          height={15}
        />
        <path class="mast" d={`M0.5-3.5v7M0.5 0H${mast + 0.5}`} />
        {lit?.bar && <rect class="bar" x={MAST / 2 - 0.5} y={-4} width={2} height={8} />}
        {lit?.lamps.length ? (
          lit.lamps.map((lamp, index) => (
            <LampShape key={centre(index)} lamp={lamp} place={centre(index)} />
          ))
        ) : (
          <circle class="unlit" r={RADIUS - 0.6} transform={centre(0)} />
        )}
        {(red_failed || green_failed) && <path class="burnt" d="M0.5-4l6 8m0-8-6 8" />}
      </g>
      <text x={-2 * ahead} font-size={shape.name_size} text-anchor={ahead > 0 ? "end" : "start"}>
        {object?.name}
      </text>
    </g>
  );
}

/** Each colour has a shape of its own: stop is square, yellow is barred, white is a diamond. */
function LampShape({ lamp, place }: { lamp: Lamp; place: string }) {
  const { colour } = lamp;
  return (
    <g class={`lamp ${colour}${lamp.flashing ? " flashing" : ""}`} transform={place}>
      {(colour === "red" || colour === "blue") && (
        <rect x={-3.6} y={-3.2} width={6.4} height={6.4} rx={1} />
      )}
      {(colour === "green" || colour === "yellow") && <circle r={RADIUS} />}
      {colour === "yellow" && <path class="slash" d="M-2 2 2-2" />}
      {colour === "white" && <path d="M-4.6 0 0-4.6 4.6 0 0 4.6z" />}
    </g>
  );
}
