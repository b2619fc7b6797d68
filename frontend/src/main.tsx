import "@fontsource-variable/inter/wght.css";
import "./styles/themes.css";
import "./styles/base.css";
import "./controls/controls.css";
import { effect } from "@preact/signals";
import { type ComponentChild, render } from "preact";
import { Admin } from "./admin/admin";
import { adminWords } from "./admin/words";
import { get } from "./api/http";
import type { DistrictEntry, Line, Me } from "./api/types";
import { ControlsContext } from "./controls/context";
import { Controls } from "./controls/controls";
import { Desk } from "./desk/desk";
import { District } from "./district/district";
import { language, theme, words } from "./preferences";
import { ClosedPage } from "./sign-in/closed-page";
import { SignIn } from "./sign-in/sign-in";
import { TabletPage } from "./tablet/tablet";
import { InstructorControls } from "./training/instructor-controls";
import { Training } from "./training/training";
import { trainingWords } from "./training/words";

const RETRY_MS = 2000;
const page = document.getElementById("page") as HTMLElement;
const query = new URLSearchParams(location.search);

function linesOf(districts: DistrictEntry[]): Promise<Line[]> {
  return Promise.all(
    districts.map(({ id }) => get<Line>(`/districts/${encodeURIComponent(id)}/line`)),
  );
}

/** The district in the address, or else the one with this person's station, or else the first. */
async function openDistrict(me: Me, districts: DistrictEntry[]): Promise<District> {
  let wanted = districts.find(({ id }) => id === query.get("district"));
  if (!wanted && districts.length > 1 && me.stations.length) {
    const lines = await linesOf(districts);
    wanted = lines.find(({ stations }) => stations.some(({ id }) => me.stations.includes(id)));
  }
  return District.open((wanted ?? districts[0])?.id ?? "");
}

function around(controls: Controls, screen: ComponentChild): ComponentChild {
  controls.enlarged.value = query.get("station");
  return <ControlsContext.Provider value={controls}>{screen}</ControlsContext.Provider>;
}

async function openPage(): Promise<ComponentChild> {
  const [me, districts] = await Promise.all([get<Me>("/me"), get<DistrictEntry[]>("/districts")]);
  if (location.pathname === "/" && me.role === "duty_officer")
    history.replaceState(null, "", `/tablet${location.search}`);
  switch (location.pathname) {
    case "/tablet":
      return <TabletPage district={await openDistrict(me, districts)} me={me} />;
    case "/admin":
      if (me.role !== "admin") return <ClosedPage why={() => adminWords.value.adminsOnly} />;
      return <Admin me={me} lines={await linesOf(districts)} />;
    case "/training": {
      if (!me.training) return <ClosedPage why={() => trainingWords.value.absent} />;
      const controls = new InstructorControls(await openDistrict(me, districts), me);
      return around(controls, <Training controls={controls} />);
    }
    default: {
      const controls = new Controls(await openDistrict(me, districts), me);
      return around(controls, <Desk districts={districts} />);
    }
  }
}

/** A wall screen may be switched on before its centre is. */
function keepTrying(): void {
  openPage().then(
    (screen) => render(screen, page),
    () => {
      render(<p class="waiting-page">{words.value.retrying}</p>, page);
      setTimeout(keepTrying, RETRY_MS);
    },
  );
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
