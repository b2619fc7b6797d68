import { leaveForSignIn, post } from "../api/http";
import type { Me } from "../api/types";
import { LanguageAndTheme } from "../desk/switches";
import { words } from "../preferences";

/** The right end of a page's top bar: who is here, language, theme and the way out. */
export function SignedIn({ me, onUnreachable }: { me: Me; onUnreachable: () => void }) {
  const say = words.value;
  const signOut = () => post("/sign-out").then(() => leaveForSignIn(), onUnreachable);
  return (
    <>
      <span class="who">
        {me.name} <small>{say.roles[me.role] ?? me.role}</small>
      </span>
      <LanguageAndTheme />
      <button type="button" class="plain" onClick={signOut}>
        {say.signOut}
      </button>
    </>
  );
}
