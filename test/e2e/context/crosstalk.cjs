// Sends itself requests over keep-alive connections. Each wanders through random async steps, and after every
// step checks its span, its baggage and its log ids. Prints how many checks ran, and those that failed.
const { EventEmitter, once } = require('node:events');
const http = require('node:http');
const { context, trace } = require('@opentelemetry/api');
const { createPool } = require('generic-pool');
const { getBaggage, withBaggage, withSpan, detached } = require('@org/otel');

const TOTAL = Number(process.argv[2]);
const report = { requests: 0, checks: 0, aborted: 0, wrong: [] };
const tracesSeen = new Set();

let seed = 1;
const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;

let lastLine;
const log = require('pino')({}, { write: (line) => (lastLine = line) });

function check(step, span, baggage) {
  report.checks++;
  log.info('step');
  const { traceId, spanId } = span.spanContext();
  if (trace.getActiveSpan() !== span) report.wrong.push(`${step}: span`);
  if (getBaggage('request') !== baggage) report.wrong.push(`${step}: baggage`);
  if (!lastLine.includes(traceId) || !lastLine.includes(spanId)) report.wrong.push(`${step}: log`);
}

const pool = createPool({ create: async () => ({}), destroy: async () => {} }, { max: 1 });
const oneSocket = new http.Agent({ keepAlive: true, maxSockets: 1 });
const backend = http.createServer((_request, response) => response.end('ok'));
const ticks = [];
const ticker = detached(() => setInterval(() => ticks.splice(0).forEach((tick) => tick()), 1));

// Each calls `then` where its own callback would run.
const STEPS = {
  microtask: (then) => queueMicrotask(then),
  nextTick: (then) => process.nextTick(then),
  immediate: (then) => setImmediate(then),
  timer: (then) => setTimeout(then, random(3)),
  thenable: async (then) => (await { then: (resolve) => ticks.push(resolve) }, then()),
  insideThenable: async (then) => await { then: (resolve) => resolve(then()) },
  emitter(then) {
    const emitter = context.bind(context.active(), new EventEmitter()).once('ready', then);
    ticks.push(() => emitter.emit('ready'));
  },
  pool: (then) => pool.acquire().then((connection) => (ticks.push(() => pool.release(connection)), then())),
  attach(then) {
    const token = context.attach(trace.deleteSpan(context.active()));
    token.dispose();
    setImmediate(then);
  },
  child(then) {
    const parent = trace.getActiveSpan().spanContext();
    withSpan('child', async (child) => {
      if (child.parentSpanContext?.spanId !== parent.spanId) report.wrong.push('child: parent');
    }).then(then);
  },
};
const RARE_STEPS = {
  agent: (then) =>
    http.get({ ...addressOf(backend), agent: oneSocket }, (response) => response.resume().on('end', then)),
};

function addressOf(server) {
  return { host: '127.0.0.1', port: server.address().port };
}

async function handle(request, response) {
  const span = trace.getActiveSpan();
  const { traceparent, 'x-baggage': baggage } = request.headers;
  const { traceId } = span.spanContext();
  const parentId = span.parentSpanContext?.spanId;
  if (parentId !== traceparent?.split('-')[2] || tracesSeen.has(traceId))
    report.wrong.push('arrival: parent');
  tracesSeen.add(traceId);

  request.on('close', () => check('request close', span, baggage));
  response.on('close', () => check('response close', span, baggage));
  if (request.url === '/abort') return response.flushHeaders();
  await new Promise((resolve) =>
    request.resume().on('end', () => resolve(check('request end', span, baggage))),
  );
  for (let count = 0; count < 2; count++) {
    const choices = Object.entries(random(100) === 0 ? RARE_STEPS : STEPS);
    const [name, step] = choices[random(choices.length)];
    await new Promise((resolve) => step(() => resolve(check(name, span, baggage))));
  }
  response.end();
}

function send(server, agent, id) {
  return withBaggage({ request: id }, () =>
    withSpan('caller', (span) => {
      const path = random(200) === 0 ? '/abort' : '/';
      const isBare = random(3) === 0;
      const request = http.request({ ...addressOf(server), agent, path, method: 'POST' });
      if (isBare) for (const header of ['traceparent', 'baggage']) request.removeHeader(header);
      else request.setHeader('x-baggage', id);
      return new Promise((resolve) => {
        request.on('close', resolve).on('response', (response) => {
          check('client response', span, id);
          if (path === '/') return response.resume().on('end', () => check('client end', span, id));
          report.aborted++;
          response.on('error', () => {}).destroy();
        });
        request.end('body');
      });
    }),
  );
}

async function main() {
  const server = http.createServer(handle);
  const listening = [server, backend].map((each) => once(each, 'listening'));
  withBaggage({ request: 'start-up' }, () =>
    withSpan('start-up', () => [server, backend].map((each) => each.listen(0, '127.0.0.1'))),
  );
  await Promise.all(listening);
  const agent = new http.Agent({ keepAlive: true, maxSockets: 32 });
  const caller = async () => {
    while (report.requests < TOTAL) await send(server, agent, `r${report.requests++}`);
  };
  await Promise.all(Array.from({ length: 64 }, caller));
  for (const each of [server, backend]) each.close().closeAllConnections();
  clearInterval(ticker);
  console.log(JSON.stringify({ ...report, wrong: [...new Set(report.wrong)] }));
}

main();
