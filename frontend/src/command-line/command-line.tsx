import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { useControls } from "../controls/context";
import { describeCommand } from "../controls/describe";
import { words } from "../preferences";
import { allPhrases, match, type Phrase } from "./phrases";
import "./command-line.css";

const SHOWN = 8;

export function CommandLine() {
  const controls = useControls();
  const { catalogue } = controls.district;
  const say = words.value;
  const input = useRef<HTMLInputElement>(null);
  const [line, setLine] = useState("");
  const [at, setAt] = useState(0);
  const [focused, setFocused] = useState(false);
  const phrases = useMemo(() => allPhrases(catalogue, say.commandLine), [catalogue, say]);
  const shown = useMemo(() => match(line, phrases).phrases.slice(0, SHOWN), [line, phrases]);
  const current = focused ? shown[at] : undefined;

  useEffect(() => {
    controls.offered.value = current?.route ?? null;
  }, [controls, current]);

  // Typing anywhere on the desk goes here.
  useEffect(() => {
    const catchLetter = (event: KeyboardEvent) => {
      const elsewhere =
        event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey || event.altKey;
      if (!elsewhere && /^[\p{L}\d]$/u.test(event.key)) input.current?.focus();
    };
    addEventListener("keydown", catchLetter);
    return () => removeEventListener("keydown", catchLetter);
  }, []);

  const type = (text: string) => {
    setLine(text);
    setAt(0);
    if (text) controls.setback.value = null;
  };
  const complete = (phrase?: Phrase) => phrase && type(phrase.text);
  const press = (event: KeyboardEvent) => {
    // Read afresh: a quick Enter may come before the last letter has been rendered.
    const { phrases: found, certain } = match(input.current?.value ?? "", phrases);
    const step = { ArrowDown: 1, ArrowUp: shown.length - 1 }[event.key];
    if (event.key === "Escape") {
      type("");
      input.current?.blur();
    } else if (event.key === "Enter" && certain && at === 0 && found[0]) {
      type("");
      controls.send(found[0].command);
    } else if (
      found.length &&
      (event.key === "Enter" || (event.key === "Tab" && found[at]?.text !== line))
    ) {
      complete(found[at]);
    } else if (step && shown.length) setAt((at + step) % shown.length);
    else return;
    event.preventDefault();
  };

  const open = focused && line.trim() !== "";
  return (
    <div class="command-line">
      <input
        ref={input}
        role="combobox"
        aria-label={say.commandLine.label}
        aria-expanded={open}
        aria-controls="phrases"
        aria-activedescendant={current && `phrase-${at}`}
        placeholder={phrases.find(({ route }) => route?.kind === "reception")?.text}
        autocomplete="off"
        spellcheck={false}
        value={line}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={press}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
      />
      {open && (
        <div class="phrases" id="phrases" role="listbox">
          {shown.map((phrase, index) => (
            <div
              key={phrase.text}
              id={`phrase-${index}`}
              role="option"
              tabIndex={-1}
              aria-selected={index === at}
              onMouseDown={(event) => {
                event.preventDefault();
                complete(phrase);
              }}
            >
              <span>{phrase.text}</span>
              <small>{describeCommand(phrase.command, catalogue, say)}</small>
            </div>
          ))}
          {!shown.length && <p class="quiet">{say.commandLine.nothing}</p>}
        </div>
      )}
    </div>
  );
}
