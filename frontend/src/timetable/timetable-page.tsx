export function TimetablePage() {
  return <section class="timetable-page" />;
}
