export function JournalPage() {
  return <section class="journal-page" />;
}
