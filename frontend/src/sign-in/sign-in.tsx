import { useState } from "preact/hooks";
import { ApiError, post } from "../api/http";
import { LanguageAndTheme } from "../desk/switches";
import { words } from "../preferences";
import "./sign-in.css";

type Failure = "wrong" | "tooOften" | "unreachable";

function failureOf(error: unknown): Failure {
  if (!(error instanceof ApiError) || error.status >= 500) return "unreachable";
  return error.status === 429 ? "tooOften" : "wrong";
}

/** Only a page of this centre, whatever the address says. */
function nextPage(): string {
  const next = URL.parse(new URLSearchParams(location.search).get("next") ?? "/", location.origin);
  return next?.origin === location.origin ? next.href : "/";
}

export function SignIn() {
  const say = words.value;
  const [failure, setFailure] = useState<Failure | null>(null);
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
      setFailure(failureOf(error));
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
          {failure && say.signIn[failure]}
        </p>
      </form>
    </main>
  );
}
