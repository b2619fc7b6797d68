import "@fontsource-variable/inter/wght.css";
import "./styles/themes.css";
import "./styles/base.css";
import "./controls/controls.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { get } from "./api/http";
import type { DistrictEntry, Me } from "./api/types";
import { ControlsContext } from "./controls/context";
import { Controls } from "./controls/controls";
import { Desk } from "./desk/desk";
import { District } from "./district/district";
import { language, theme, words } from "./preferences";
import { SignIn } from "./sign-in/sign-in";

const RETRY_MS = 2000;
const page = document.getElementById("page") as HTMLElement;

async function openDesk(): Promise<void> {
  const query = new URLSearchParams(location.search);
  const [me, districts] = await Promise.all([get<Me>("/me"), get<DistrictEntry[]>("/districts")]);
  const wanted = districts.find(({ id }) => id === query.get("district")) ?? districts[0];
  const controls = new Controls(await District.open(wanted?.id ?? ""), me);
  controls.enlarged.value = query.get("station");
  render(
    <ControlsContext.Provider value={controls}>
      <Desk districts={districts} />
    </ControlsContext.Provider>,
    page,
  );
}

/** A wall screen may be switched on before its centre is. */
function keepTrying(): void {
  openDesk().catch(() => {
    render(<p class="waiting-page">{words.value.retrying}</p>, page);
    setTimeout(keepTrying, RETRY_MS);
  });
}

effect(() => {
  document.documentElement.lang = language.value;
  document.documentElement.dataset.theme = theme.value;
});

if (location.pathname === "/sign-in") {
  render(<SignIn />, page);
} else {
  render(<p class="waiting-page">{words.value.loading}</p>, page);
  keepTrying();
}
