import { useState } from "preact/hooks";
import type { Line, Me } from "../api/types";
import type { Accounts, User } from "./accounts";
import { HolderFields, holderIn, PasswordField } from "./fields";
import { Holders } from "./holders";
import { Question } from "./question";
import { adminWords } from "./words";

type Asked = { to: "add" } | { to: "revoke" | "set password"; name: string };

export function Users({ accounts, lines, me }: { accounts: Accounts; lines: Line[]; me: Me }) {
  const say = adminWords.value;
  const users = accounts.users.value;
  const [asked, ask] = useState<Asked | null>(null);
  const close = () => ask(null);
  const passwordIn = (form: FormData) => String(form.get("password"));

  const actions = ({ name }: User) => (
    <>
      <button type="button" onClick={() => ask({ to: "set password", name })}>
        {say.setPassword}
      </button>
      {name === me.name ? (
        <small>{say.you}</small>
      ) : (
        <button type="button" onClick={() => ask({ to: "revoke", name })}>
          {say.revoke}
        </button>
      )}
    </>
  );

  return (
    <section class="users">
      <header>
        <h2>{say.users}</h2>
        <p class="quiet">{say.usersAre}</p>
        <button type="button" class="primary" onClick={() => ask({ to: "add" })}>
          {say.addUser}
        </button>
      </header>
      {users && <Holders holders={users} lines={lines} actions={actions} />}
      {asked?.to === "add" && (
        <Question
          title={say.addUser}
          action={say.create}
          onSubmit={(form) =>
            accounts.addUser({ ...holderIn(form), password: passwordIn(form) }).then(close)
          }
          onCancel={close}
        >
          <HolderFields
            roles={["viewer", "dispatcher", "supervisor", "duty_officer", "admin"]}
            lines={lines}
            taken={users?.map(({ name }) => name)}
          />
          <PasswordField />
        </Question>
      )}
      {asked?.to === "set password" && (
        <Question
          title={say.passwordOf(asked.name)}
          action={say.setPassword}
          onSubmit={(form) => accounts.setPassword(asked.name, passwordIn(form)).then(close)}
          onCancel={close}
        >
          <p>{say.passwordEffect}</p>
          <PasswordField />
        </Question>
      )}
      {asked?.to === "revoke" && (
        <Question
          grave
          title={say.revokeOf(asked.name)}
          action={say.revoke}
          onSubmit={() => accounts.revokeUser(asked.name).then(close)}
          onCancel={close}
        >
          <p>{say.revokeUserEffect}</p>
        </Question>
      )}
    </section>
  );
}
