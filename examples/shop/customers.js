// The outside world: a load balancer and two customers.
const [ordersUrl] = process.argv.slice(2);

async function visit(what, method, route, order) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(ordersUrl + route, { method, headers, body: JSON.stringify(order) });
  await response.text();
  console.log(`  ${`${method} ${route}`.padEnd(14)}${response.status}  ${what}`);
}

await visit('a health check', 'GET', '/health');
await visit('an order that is paid and shipped', 'POST', '/orders', { item: 'teapot', cents: 2400 });
await visit('an order whose card is declined', 'POST', '/orders', { item: 'piano', cents: 990_000 });
