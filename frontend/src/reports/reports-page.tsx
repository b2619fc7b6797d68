export function ReportsPage() {
  return <section class="reports-page" />;
}
