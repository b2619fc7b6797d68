import { useSignalEffect } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { Line, Me } from "../api/types";
import { words } from "../preferences";
import { SignedIn } from "../sign-in/signed-in";
import { Accounts } from "./accounts";
import { Tokens } from "./tokens";
import { Users } from "./users";
import { adminWords } from "./words";
import "./admin.css";

export function Admin({ me, lines }: { me: Me; lines: Line[] }) {
  const say = adminWords.value;
  const accounts = useMemo(() => new Accounts(), []);
  const load = () => void accounts.load();

  // Another admin, or the command line, may have changed the lists meanwhile.
  useEffect(() => {
    const reload = () => void accounts.load();
    reload();
    addEventListener("focus", reload);
    return () => removeEventListener("focus", reload);
  }, [accounts]);
  useSignalEffect(() => {
    document.title = `${adminWords.value.title} · ${words.value.product}`;
  });

  return (
    <div class="admin">
      <header class="top-bar">
        <div>
          <img src="/favicon.svg" alt={words.value.product} width={24} height={24} />
          <h1>{say.title}</h1>
          <nav>
            <a href="/">{words.value.views["/"]}</a>
          </nav>
        </div>
        <span />
        <div>
          <SignedIn me={me} onUnreachable={load} />
        </div>
      </header>
      <main>
        {accounts.stale.value && (
          <p class="stale" role="alert">
            {say.stale}
            <button type="button" onClick={load}>
              {say.retry}
            </button>
          </p>
        )}
        <Users accounts={accounts} lines={lines} me={me} />
        <Tokens accounts={accounts} lines={lines} />
      </main>
    </div>
  );
}
