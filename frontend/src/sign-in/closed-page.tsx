import { words } from "../preferences";

/** Shown instead of a page that this person, or this centre, does not have. */
export function ClosedPage({ why }: { why: () => string }) {
  return (
    <main class="waiting-page closed-page">
      <p role="alert">{why()}</p>
      <a href="/">{words.value.views["/"]}</a>
    </main>
  );
}
