// What it costs to encode a server span with a dozen attributes and to cut requests from the bytes.
// Usage: node bench/export/run.ts [--spans 200000] [--rounds 9]
import { parseArgs } from 'node:util';
import { jsonFormat } from '../../src/export/encoding/json-format.lazy.ts';
import { protobufFormat } from '../../src/export/encoding/protobuf-format.ts';
import { RequestBuilder } from '../../src/export/encoding/request-builder.ts';
import { release } from '../../src/export/transport/connection.ts';
import { span } from '../../test/export/records.ts';

const { values } = parseArgs({
  options: { spans: { type: 'string', default: '200000' }, rounds: { type: 'string', default: '9' } },
});
const [count, rounds] = [Number(values.spans), Number(values.rounds)];
const BATCH_BYTES = 512 * 1024;

const spans = Array.from({ length: 1000 }, (_, index) =>
  span('GET /orders/:id', {
    'http.request.method': 'GET',
    'url.scheme': 'http',
    'url.path': `/orders/${index}`,
    'server.address': 'orders.internal',
    'server.port': 8080,
    'client.address': '10.0.0.7',
    'network.peer.address': '10.0.0.7',
    'network.peer.port': 40_000 + index,
    'network.protocol.version': '1.1',
    'user_agent.original': 'Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0',
    'http.route': '/orders/:id',
    'http.response.status_code': 200,
  }),
);

for (const [name, format] of Object.entries({
  protobuf: protobufFormat('traces'),
  JSON: jsonFormat('traces'),
})) {
  const builder = new RequestBuilder(format);
  let bytes = 0;
  const cut = () => {
    const body = builder.take();
    bytes += body.length;
    release(body);
  };
  const times = Array.from({ length: rounds }, () => {
    const start = performance.now();
    for (let index = 0; index < count; index++) {
      while (!builder.add(spans[index % spans.length], BATCH_BYTES)) cut();
    }
    cut();
    return ((performance.now() - start) * 1000) / count;
  }).sort((left, right) => left - right);
  const [least, median, most] = [0, rounds >> 1, rounds - 1].map((index) => times[index].toFixed(2));
  console.log(
    `${name}: ${median} µs a span (${least} to ${most}), ${Math.round(bytes / count / rounds)} bytes`,
  );
}
