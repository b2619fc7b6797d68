export function OrdersPage() {
  return <section class="orders-page" />;
}
