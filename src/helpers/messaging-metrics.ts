import {
  metrics,
  ValueType,
  type Attributes,
  type Counter,
  type Histogram,
  type Meter,
} from '@opentelemetry/api';
import { SCOPE_NAME, type Finish } from './run.ts';

type Instruments = Record<'send' | 'process', { messages: Counter; duration: Histogram }>;

const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

let provider: unknown;
let instruments: Instruments;

/** Starts the clock on one operation over `messageCount` messages. */
export function measure(type: keyof Instruments, attributes: Attributes, messageCount: number): Finish {
  // The API has no stand-in for a meter provider that is registered later.
  const registered = metrics.getMeterProvider();
  if (registered !== provider)
    [provider, instruments] = [registered, createInstruments(registered.getMeter(SCOPE_NAME))];
  const { messages, duration } = instruments[type];
  const start = performance.now();
  // A message counts as consumed on delivery, whatever becomes of it.
  if (type === 'process') messages.add(messageCount, attributes);
  return (errorType) => {
    const outcome = errorType === undefined ? attributes : { ...attributes, 'error.type': errorType };
    duration.record((performance.now() - start) / 1000, outcome);
    if (type === 'send') messages.add(messageCount, outcome);
  };
}

function createInstruments(meter: Meter): Instruments {
  const counter = (name: string, description: string): Counter =>
    meter.createCounter(name, { description, unit: '{message}', valueType: ValueType.INT });
  const histogram = (name: string, description: string): Histogram =>
    meter.createHistogram(name, { description, unit: 's', advice: { explicitBucketBoundaries: BUCKETS } });
  return {
    send: {
      messages: counter('messaging.client.sent.messages', 'Messages that the producer tried to send.'),
      duration: histogram('messaging.client.operation.duration', 'How long a send took.'),
    },
    process: {
      messages: counter('messaging.client.consumed.messages', 'Messages handed to the application.'),
      duration: histogram('messaging.process.duration', 'How long processing took.'),
    },
  };
}
