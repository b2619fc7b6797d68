import { useRef, useState } from "preact/hooks";
import type { Line } from "../api/types";
import type { Accounts, Token } from "./accounts";
import { HolderFields, holderIn, ticked } from "./fields";
import { Holders } from "./holders";
import { Question } from "./question";
import { adminWords } from "./words";

type Asked = { to: "add" } | { to: "revoke" | "save"; token: Token };

export function Tokens({ accounts, lines }: { accounts: Accounts; lines: Line[] }) {
  const say = adminWords.value;
  const tokens = accounts.tokens.value;
  const [asked, ask] = useState<Asked | null>(null);
  const close = () => ask(null);

  const add = async (form: FormData) => {
    const token = await accounts.addToken({ ...holderIn(form), posts: ticked(form, "posts") });
    ask({ to: "save", token });
  };
  const actions = (token: Token) => (
    <button type="button" onClick={() => ask({ to: "revoke", token })}>
      {say.revoke}
    </button>
  );

  return (
    <section class="tokens">
      <header>
        <h2>{say.tokens}</h2>
        <p class="quiet">{say.tokensAre}</p>
        <button type="button" class="primary" onClick={() => ask({ to: "add" })}>
          {say.addToken}
        </button>
      </header>
      {!!tokens?.length && <Holders holders={tokens} lines={lines} actions={actions} />}
      {tokens?.length === 0 && <p class="empty quiet">{say.noTokens}</p>}
      {asked?.to === "add" && (
        <Question title={say.addToken} action={say.create} onSubmit={add} onCancel={close}>
          <HolderFields
            roles={[
              "viewer",
              "integrator",
              "post",
              "dispatcher",
              "supervisor",
              "duty_officer",
              "admin",
            ]}
            lines={lines}
          />
        </Question>
      )}
      {asked?.to === "save" && (
        <Question
          insistent
          title={say.tokenOf(asked.token.name)}
          action={say.saved}
          onSubmit={async () => close()}
          onCancel={close}
        >
          <p>{say.shownOnce}</p>
          <Secret text={asked.token.token ?? ""} />
        </Question>
      )}
      {asked?.to === "revoke" && (
        <Question
          grave
          title={say.revokeOf(asked.token.name)}
          action={say.revoke}
          onSubmit={() => accounts.revokeToken(asked.token.id).then(close)}
          onCancel={close}
        >
          <p>{say.revokeTokenEffect}</p>
          {asked.token.role === "post" && <p>{say.revokePostEffect}</p>}
        </Question>
      )}
    </section>
  );
}

function Secret({ text }: { text: string }) {
  const say = adminWords.value;
  const code = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState(false);
  // The clipboard is closed to a page on plain HTTP, where the selection is left for Ctrl+C.
  const copy = () => {
    if (code.current) getSelection()?.selectAllChildren(code.current);
    navigator.clipboard?.writeText(text).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  };
  return (
    <div class="secret">
      <code ref={code}>{text}</code>
      <button type="button" onClick={copy}>
        {copied ? say.copied : say.copy}
      </button>
    </div>
  );
}
