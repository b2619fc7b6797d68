import { useState } from "preact/hooks";
import { ApiError, post } from "../api/http";
import { LanguageAndTheme } from "../desk/switches";
import { language, words } from "../preferences";
import "./sign-in.css";

function worded(error: unknown): string {
  const say = words.value.signIn;
  if (!(error instanceof ApiError) || error.status >= 500) return say.unreachable;
  if (error.status !== 429) return say.wrong;
  // The centre says how long to wait. A proxy's own refusal does not.
  const why = language.value === "ru" ? error.problem.detail_ru : error.problem.detail;
  return why ? `${why.charAt(0).toUpperCase()}${why.slice(1)}.` : say.tooOften;
}

/** Only a page of this centre, whatever the address says. */
function nextPage(): string {
  const next = URL.parse(new URLSearchParams(location.search).get("next") ?? "/", location.origin);
  return next?.origin === location.origin ? next.href : "/";
}

export function SignIn() {
  const say = words.value;
  const [failure, setFailure] = useState<{ error: unknown } | null>(null);
  const [busy, setBusy] = useState(false);

  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    setFailure(null);
    setBusy(true);
    try {
      await post("/sign-in", Object.fromEntries(form));
      location.replace(nextPage());
    } catch (error) {
      setFailure({ error });
      setBusy(false);
    }
  };

  return (
    <main class="sign-in">
      <div class="choices">
        <LanguageAndTheme />
      </div>
      <form onSubmit={submit}>
        <svg viewBox="0 0 320 44" aria-hidden="true">
          <path class="rail" d="M78 38h242M229 6h3l17 23" />
          <path class="route" d="M0 38h64l24-32h138" />
        </svg>
        <h1>{say.product}</h1>
        <p class="quiet">{say.tagline}</p>
        <label>
          {say.signIn.name}
          <input name="name" required autocomplete="username" autocapitalize="off" />
        </label>
        <label>
          {say.signIn.password}
          <input name="password" type="password" required autocomplete="current-password" />
        </label>
        <button type="submit" disabled={busy}>
          {say.signIn.submit}
        </button>
        <p class="failure" role="alert">
          {failure && worded(failure.error)}
        </p>
      </form>
    </main>
  );
}
