interface Props {
  name: string;
  /** It is not as it should be. */
  amiss?: boolean | null;
  children?: string | false | null;
}

/** One line of a `<dl>`, left out when there is nothing to say. */
export function Fact({ name, amiss, children }: Props) {
  if (!children) return null;
  return (
    <>
      <dt>{name}</dt>
      <dd class={amiss ? "amiss" : undefined}>{children}</dd>
    </>
  );
}
