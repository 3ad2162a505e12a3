const { consume, produce, withSpan } = require('@org/otel');

const queue = { system: 'memory', destination: 'orders' };

withSpan('checkout', { attributes: { 'cart.items': 3 } }, (span) => {
  console.log(span.spanContext().traceId);
  const headers = produce(queue, (sent) => sent);
  try {
    consume({ ...queue, headers }, () => {
      throw new RangeError('out of stock');
    });
  } catch {
    span.addEvent('backordered');
  }
});
