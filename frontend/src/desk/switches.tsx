/** The choices of language and theme, which the sign-in page has too. */

import { language, theme, words } from "../preferences";

const ICONS = {
  day: "M8 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6M8 1v1.5M8 13.5V15M1 8h1.5M13.5 8H15M3 3l1 1M12 12l1 1M3 13l1-1M12 4l1-1",
  night: "M13.5 9.5A6 6 0 0 1 6.5 2.5a5.7 5.7 0 1 0 7 7",
  panel: "M1.5 2.5h13v11h-13zM10 2.5v11",
  sound: "M2 6h2.5L8 3v10l-3.5-3H2zM10.5 6a3 3 0 0 1 0 4M12.5 4a6 6 0 0 1 0 8",
  silence: "M2 6h2.5L8 3v10l-3.5-3H2zM10.5 6l4 4M14.5 6l-4 4",
  exit: "M6.5 2.5h-4v11h4M6.5 8H14M11 5l3 3-3 3",
  tick: "M3 8.5 6.5 12 13 4.5",
  clock: "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M8 5v3l2 1.5",
  back: "M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H6",
};

export function Icon({ name }: { name: keyof typeof ICONS }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

export function LanguageAndTheme() {
  const otherTheme = theme.value === "day" ? "night" : "day";
  const otherLanguage = language.value === "ru" ? "en" : "ru";
  const changeLanguage = () => {
    language.value = otherLanguage;
  };
  const changeTheme = () => {
    theme.value = otherTheme;
  };
  const themeName = words.value.theme[otherTheme];
  return (
    <>
      <button type="button" class="plain" lang={otherLanguage} onClick={changeLanguage}>
        {otherLanguage.toUpperCase()}
      </button>
      <button
        type="button"
        class="plain"
        title={themeName}
        aria-label={themeName}
        onClick={changeTheme}
      >
        <Icon name={otherTheme} />
      </button>
    </>
  );
}
