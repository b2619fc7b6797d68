import { useState } from "preact/hooks";
import { API } from "../api/http";
import type { RegisteredOrder } from "../api/types";
import { useDistrict } from "../controls/context";
import { useFetched, useMayWrite, useToday } from "../controls/papers";
import { isDay, periodOf } from "../district/wall-clock";
import { HandoverPage, PastHandovers } from "../handover/past-handovers";
import { language } from "../preferences";
import { DayPicker } from "./day-picker";
import { OrderForm } from "./order-form";
import { OrderLog } from "./order-log";
import { openPaper } from "./paper-dialog";
import { orderWords } from "./words";
import "./orders.css";

/** A part of the address, so that a day or a handover can be bookmarked. */
function useAddressed(name: string): [string, (value: string) => void] {
  const [value, set] = useState(new URLSearchParams(location.search).get(name) ?? "");
  const change = (changed: string) => {
    const address = new URL(location.href);
    if (changed) address.searchParams.set(name, changed);
    else address.searchParams.delete(name);
    history.replaceState(null, "", address);
    set(changed);
  };
  return [value, change];
}

export function OrdersPage() {
  const [handover, showHandover] = useAddressed("handover");
  return (
    <section class="orders-page">
      {handover ? (
        <HandoverPage id={handover} leave={() => showHandover("")} />
      ) : (
        <Day showHandover={showHandover} />
      )}
    </section>
  );
}

function Day({ showHandover }: { showHandover(id: string): void }) {
  const { zone, picture, path, catalogue, line } = useDistrict();
  const say = orderWords.value;
  const today = useToday();
  const [asked, ask] = useAddressed("day");
  const [sought, seek] = useState("");
  const day = isDay(asked) ? asked : today;
  const show = (other: string) => ask(other === today ? "" : other);
  const period = periodOf(day, zone);
  const { found, failure } = useFetched<RegisteredOrder[]>(
    `/orders?${period}`,
    picture.revised.orders.value,
  );
  const wanted = sought.trim().toLowerCase();
  const matching = found?.filter(
    ({ number, title, text, stations }) =>
      String(number) === wanted ||
      [title, text, ...stations.map((id) => catalogue.name(id))].some((part) =>
        part.toLowerCase().includes(wanted),
      ),
  );
  return (
    <>
      <header>
        <h2>
          {say.title}
          <span class="on-paper">
            {line.name}, {day.split("-").reverse().join(".")}
          </span>
        </h2>
        <DayPicker day={day} last={today} show={show} />
        <input
          type="search"
          aria-label={say.search}
          placeholder={say.search}
          value={sought}
          onInput={(event) => seek(event.currentTarget.value)}
        />
        <nav>
          {["xlsx", "csv"].map((format) => (
            <a
              key={format}
              href={`${API}${path}/exports/orders?${period}&format=${format}&language=${language.value}`}
              download
            >
              {format.toUpperCase()}
            </a>
          ))}
          <button type="button" onClick={() => print()}>
            {say.print}
          </button>
        </nav>
        {useMayWrite() && (
          <button
            type="button"
            class="primary"
            onClick={() => {
              show(today);
              openPaper(<OrderForm />);
            }}
          >
            {say.newOrder}
          </button>
        )}
      </header>
      {failure && <p role="alert">{failure}</p>}
      <PastHandovers day={day} show={showHandover} />
      <OrderLog orders={matching ?? []} day={day} />
      {matching?.length === 0 && <p class="nothing">{found?.length ? say.noMatch : say.none}</p>}
    </>
  );
}
