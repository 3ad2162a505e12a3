// Builds Jaeger as a Go tool, exports a trace to it in each way, and reads it back through the query API.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePorts, launch } from '../integration/servers/process.ts';
import { startCollector } from '../reference/collector.ts';

const here = import.meta.dirname;
const SPAN_COUNT = 3;

function exportTrace(protocol: string, endpoint: string): string {
  const env = {
    OTEL_SERVICE_NAME: 'shop',
    OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
    OTEL_EXPORTER_OTLP_ENDPOINT: endpoint,
    OTEL_LOGS_EXPORTER: 'none',
    OTEL_METRICS_EXPORTER: 'none',
    OTEL_NODE_EXIT_TIMEOUT: '30000',
  };
  return execFileSync(process.execPath, ['--require', '@org/otel/register', 'app.cjs'], {
    cwd: here,
    env,
    encoding: 'utf8',
  }).trim();
}

async function readTrace(queryPort: number, traceId: string) {
  for (let attempt = 0; attempt < 300; attempt++) {
    const response = await fetch(`http://127.0.0.1:${queryPort}/api/traces/${traceId}`);
    const found = (await response.json()).data?.[0];
    if (found?.spans.length >= SPAN_COUNT) return found;
    await sleep(100);
  }
  throw new Error(`Jaeger does not have the whole trace ${traceId}`);
}

function checkTrace({ spans, processes }) {
  const tagsOf = (span) => Object.fromEntries(span.tags.map(({ key, value }) => [key, value]));
  const [root, sent, processed] = ['checkout', 'send orders', 'process orders'].map((name) =>
    spans.find((span) => span.operationName === name),
  );
  assert.equal(spans.length, SPAN_COUNT);
  assert.equal(processes[root.processID].serviceName, 'shop');
  assert.deepEqual(
    [root, sent, processed].map((span) => span.references[0]?.spanID),
    [undefined, root.spanID, sent.spanID],
  );
  assert.equal(tagsOf(root)['cart.items'], 3);
  assert.equal(tagsOf(sent)['span.kind'], 'producer');
  assert.equal(tagsOf(processed).error, true);
  assert.match(JSON.stringify(processed.logs), /out of stock/);
}

console.log('Building Jaeger with Go; the first time takes minutes.');
const program = execFileSync('go', ['tool', '-n', 'jaeger'], {
  cwd: here,
  encoding: 'utf8',
  stdio: ['ignore', 'pipe', 'inherit'],
}).trim();
const [grpcPort, httpPort, queryPort, queryGrpcPort] = await freePorts(4);
const stopJaeger = await launch(program, ['--config', join(here, 'config.yaml')], {
  ready: /Everything is ready/,
  env: {
    OTLP_GRPC_PORT: `${grpcPort}`,
    OTLP_HTTP_PORT: `${httpPort}`,
    QUERY_HTTP_PORT: `${queryPort}`,
    QUERY_GRPC_PORT: `${queryGrpcPort}`,
    // Jaeger would otherwise export traces of its own queries.
    OTEL_TRACES_SAMPLER: 'always_off',
  },
});
let collector;
try {
  const example = readFileSync(join(here, '../../examples/deployment/collector.yaml'), 'utf8');
  collector = await startCollector({
    config: example.replace(', otlp_grpc/tempo]', ']'),
    env: { JAEGER_ENDPOINT: `127.0.0.1:${grpcPort}` },
  });
  for (const [way, protocol, endpoint] of [
    ['directly', 'grpc', `http://127.0.0.1:${grpcPort}`],
    ['directly', 'http/protobuf', `http://127.0.0.1:${httpPort}`],
    ['directly', 'http/json', `http://127.0.0.1:${httpPort}`],
    ["through the example's Collector", 'grpc', collector.grpcEndpoint],
  ]) {
    checkTrace(await readTrace(queryPort, exportTrace(protocol, endpoint)));
    console.log(`Jaeger has the trace sent over ${protocol}, ${way}.`);
  }
} finally {
  await collector?.stop();
  await stopJaeger();
}
