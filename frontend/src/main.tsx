import "@fontsource-variable/inter/wght.css";
import "./styles/themes.css";
import "./styles/base.css";
import "./controls/controls.css";
import { effect } from "@preact/signals";
import { type ComponentChild, type FunctionComponent, render } from "preact";
import { Admin } from "./admin/admin";
import { adminWords } from "./admin/words";
import { get } from "./api/http";
import type { DistrictEntry, Line, Me } from "./api/types";
import { ControlsContext } from "./controls/context";
import { Controls } from "./controls/controls";
import { Desk } from "./desk/desk";
import { PageFrame } from "./desk/page-frame";
import { District } from "./district/district";
import { EngineeringPage } from "./engineering/engineering-page";
import { JournalPage } from "./journal/journal-page";
import { LinksPage } from "./links/links-page";
import { OrdersPage } from "./orders/orders-page";
import { Overview } from "./overview/overview";
import { Watch } from "./overview/watch";
import { language, theme, words } from "./preferences";
import { openReplay, ReplayPage } from "./replay/replay-page";
import { ReportsPage } from "./reports/reports-page";
import { ClosedPage } from "./sign-in/closed-page";
import { SignIn } from "./sign-in/sign-in";
import { TabletPage } from "./tablet/tablet";
import { TimetablePage } from "./timetable/timetable-page";
import { InstructorControls } from "./training/instructor-controls";
import { Training } from "./training/training";
import { trainingWords } from "./training/words";

const RETRY_MS = 2000;
const PAPERS: Record<string, FunctionComponent> = {
  "/timetable": TimetablePage,
  "/orders": OrdersPage,
  "/reports": ReportsPage,
  "/journal": JournalPage,
  "/links": LinksPage,
  "/engineering": EngineeringPage,
};
const page = document.getElementById("page") as HTMLElement;
const query = new URLSearchParams(location.search);

function linesOf(districts: DistrictEntry[]): Promise<Line[]> {
  return Promise.all(
    districts.map(({ id }) => get<Line>(`/districts/${encodeURIComponent(id)}/line`)),
  );
}

/** The district in the address, or else the one with this person's station, or else the first. */
async function districtId(me: Me, districts: DistrictEntry[]): Promise<string> {
  let wanted = districts.find(({ id }) => id === query.get("district"));
  if (!wanted && districts.length > 1 && me.stations.length) {
    const lines = await linesOf(districts);
    wanted = lines.find(({ stations }) => stations.some(({ id }) => me.stations.includes(id)));
  }
  return (wanted ?? districts[0])?.id ?? "";
}

async function openDistrict(me: Me, districts: DistrictEntry[]): Promise<District> {
  return District.open(await districtId(me, districts));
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
    case "/overview":
      return <Overview watch={await Watch.open()} me={me} />;
    case "/admin":
      if (me.role !== "admin") return <ClosedPage why={() => adminWords.value.adminsOnly} />;
      return <Admin me={me} lines={await linesOf(districts)} />;
    case "/training": {
      if (!me.training) return <ClosedPage why={() => trainingWords.value.absent} />;
      const controls = new InstructorControls(await openDistrict(me, districts), me);
      return around(controls, <Training controls={controls} />);
    }
    case "/replay": {
      const { controls, player } = await openReplay(await districtId(me, districts), me);
      return around(controls, <ReplayPage player={player} />);
    }
    default: {
      const controls = new Controls(await openDistrict(me, districts), me);
      const Paper = PAPERS[location.pathname];
      if (!Paper) return around(controls, <Desk districts={districts} />);
      return around(
        controls,
        <PageFrame districts={districts}>
          <Paper />
        </PageFrame>,
      );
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
