/** The top bar's links. The pages of a shift stand in a row, and the others under one button. */

import { computed } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { Me } from "../api/types";
import { language, words } from "../preferences";
import "./pages.css";

const ru = { more: "Ещё", overview: "Все участки", engineering: "Расчёты", links: "Каналы связи" };
const en: typeof ru = {
  more: "More",
  overview: "All districts",
  engineering: "Engineering",
  links: "Links",
};
const pageWords = computed(() => ({ ru, en })[language.value]);

/** `query` keeps the district. */
export function Pages({ me, query }: { me: Me; query: string }) {
  const [say, own] = [words.value, pageWords.value];
  const menu = useRef<HTMLDivElement>(null);
  const rarer: Record<string, string> = {
    "/overview": own.overview,
    "/engineering": own.engineering,
    "/links": own.links,
    ...(me.training && { "/training": say.pages.training }),
    ...(me.role === "admin" && { "/admin": say.pages.admin }),
  };
  const links = (pages: Record<string, string>) =>
    Object.entries(pages).map(([path, name]) => (
      <a
        key={path}
        href={path + query}
        aria-current={path === location.pathname ? "page" : undefined}
      >
        {name}
      </a>
    ));
  const placeUnder = (button: HTMLElement) => {
    const { left, bottom } = button.getBoundingClientRect();
    menu.current?.style.setProperty("inset", `${bottom}px auto auto ${left}px`);
  };
  const current = rarer[location.pathname];
  return (
    <nav>
      {links(say.views)}
      <button
        type="button"
        class={current ? "plain more-pages current" : "plain more-pages"}
        popovertarget="more-pages"
        onClick={(event) => placeUnder(event.currentTarget)}
      >
        {current ?? own.more}
      </button>
      <div id="more-pages" popover="auto" ref={menu}>
        {links(rarer)}
      </div>
    </nav>
  );
}
