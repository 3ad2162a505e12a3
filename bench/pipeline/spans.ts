import { randomBytes } from 'node:crypto';
import { makeResource, makeScope } from '../../src/model/origin.ts';
import type { SpanRecord } from '../../src/model/span.ts';

const resource = makeResource(new Map([['service.name', 'shop']]));
const scope = makeScope('bench');
let lastSpanId = 0;

function makeSpan(traceId: string, parentSpanId: string, name: string, attributes: object): SpanRecord {
  return {
    resource,
    scope,
    traceId,
    spanId: Buffer.from((++lastSpanId).toString(16).padStart(16, '0')).toString(),
    parentSpanId,
    traceState: '',
    flags: 1,
    name,
    kind: parentSpanId ? 1 : 2,
    startTime: 1n,
    endTime: 2n,
    attributes: new Map(Object.entries(attributes)),
    droppedAttributesCount: 0,
    events: [],
    droppedEventsCount: 0,
    links: [],
    droppedLinksCount: 0,
    statusCode: 0,
    statusMessage: '',
  };
}

const newTraceId = () => randomBytes(16).toString('hex');

/** One request, root first. One in 20 is a health check, one in 10 has a token, and one in 50 fails. */
export function requestTrace(index: number): SpanRecord[] {
  const traceId = newTraceId();
  const root = makeSpan(traceId, '', 'GET /orders/:id', {
    'http.request.method': 'GET',
    'http.route': '/orders/:id',
    'http.response.status_code': index % 50 === 1 ? 500 : 200,
    'url.path': index % 20 === 0 ? '/health' : `/orders/${index}`,
    'url.query': index % 10 === 3 ? `page=2&token=${traceId}` : 'page=2',
    'url.scheme': 'http',
    'server.address': 'shop.example.com',
    'client.address': '192.0.2.1',
    'user_agent.original': 'curl/8.5.0',
    'user.email': 'user@example.com',
  });
  const middleware = makeSpan(traceId, root.spanId, 'middleware - auth', { 'express.type': 'middleware' });
  const query = { 'db.system.name': 'postgresql', 'db.query.text': 'SELECT * FROM orders WHERE id = $1' };
  return [
    root,
    middleware,
    makeSpan(traceId, middleware.spanId, 'SELECT users', query),
    makeSpan(traceId, root.spanId, 'SELECT orders', query),
  ];
}

/** A batch job, root first, in which every other span is dropped and leaves an orphan. */
export function largeTrace(size: number): SpanRecord[] {
  const spans = [makeSpan(newTraceId(), '', 'import', {})];
  const [{ traceId, spanId }] = spans;
  while (spans.length < size) {
    const isOrphan = spans.length % 2 === 0;
    const [parent, name] = isOrphan ? [spans.at(-1)!.spanId, 'row'] : [spanId, 'middleware - row'];
    spans.push(makeSpan(traceId, parent, name, { row: spans.length }));
  }
  return spans;
}
