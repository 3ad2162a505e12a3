import { randomBytes } from 'node:crypto';
import { makeResource, makeScope, type Origin } from '../../model/origin.ts';
import type { RecordOf } from '../../model/signal.ts';
import { nanosFromMillis } from '../../model/time.ts';

const NAME = 'org-otel doctor';

/** These go round the rules, so they hold nothing of the app or its host. */
export function sampleRecords(): RecordOf {
  const origin: Origin = {
    resource: makeResource(new Map([['service.name', 'org-otel-doctor']])),
    scope: makeScope('@org/otel'),
  };
  const time = nanosFromMillis(Date.now());
  const ids = { traceId: randomBytes(16).toString('hex'), spanId: randomBytes(8).toString('hex'), flags: 1 };
  const shared = { ...origin, ...ids, attributes: new Map(), droppedAttributesCount: 0 };
  const point = { attributes: new Map(), startTime: time, time, flags: 0, value: 1, exemplars: [] };
  return {
    traces: {
      ...shared,
      parentSpanId: '',
      traceState: '',
      name: NAME,
      kind: 1,
      startTime: time - 1_000_000n,
      endTime: time,
      events: [],
      droppedEventsCount: 0,
      links: [],
      droppedLinksCount: 0,
      statusCode: 0,
      statusMessage: '',
    },
    logs: {
      ...shared,
      time,
      observedTime: time,
      severityNumber: 9,
      severityText: 'INFO',
      eventName: '',
      body: NAME,
    },
    metrics: {
      ...origin,
      name: 'org_otel.doctor',
      description: `A test by ${NAME}.`,
      unit: '1',
      metadata: new Map(),
      data: { type: 'gauge', points: [point] },
    },
  };
}
