export { getBaggage, withBaggage } from './baggage.ts';
export type { MessageHeaders } from './carrier.ts';
export { consume, consumeBatch, type ConsumeBatchOptions, type ConsumeOptions } from './consume.ts';
export type { MessagingOptions } from './messaging.ts';
export { produce, type ProduceOptions, type TraceHeaders } from './produce.ts';
export { traced, type TracedDecorator } from './traced.ts';
export { withSpan } from './with-span.ts';
