// One manual span, through the API that each contender's users would call.
const price = (id) => ({ id, total: 42 });

if (process.env.BENCH_CONTENDER === 'bare') {
  exports.loadOrder = price;
} else if (process.env.BENCH_CONTENDER === 'dd-trace') {
  const tracer = require('dd-trace');
  exports.loadOrder = (id) => tracer.trace('load order', { tags: { 'order.id': id } }, () => price(id));
} else {
  const tracer = require('@opentelemetry/api').trace.getTracer('bench');
  exports.loadOrder = (id) =>
    tracer.startActiveSpan('load order', { attributes: { 'order.id': id } }, (span) => {
      const order = price(id);
      span.end();
      return order;
    });
}
