import type { Attributes, Span } from '@opentelemetry/api';

/** Lends `span` to an instrumentation, which may add to it, but not rename it, end it or change `own`. */
export function lendSpan(span: Span, own: Attributes): Span {
  const borrowed: Span = {
    spanContext: () => span.spanContext(),
    isRecording: () => span.isRecording(),
    setAttribute(key, value) {
      if (value !== undefined && !Object.hasOwn(own, key)) span.setAttribute(key, value);
      return borrowed;
    },
    setAttributes(attributes) {
      for (const [key, value] of Object.entries(attributes)) borrowed.setAttribute(key, value!);
      return borrowed;
    },
    addEvent: (...parameters) => (span.addEvent(...parameters), borrowed),
    addLink: (link) => (span.addLink(link), borrowed),
    addLinks: (links) => (span.addLinks(links), borrowed),
    setStatus: (status) => (span.setStatus(status), borrowed),
    recordException: (...parameters) => span.recordException(...parameters),
    updateName: () => borrowed,
    end() {},
  };
  // The host allow-list reads the kind of the span whose context is injected.
  return Object.assign(borrowed, { kind: (span as { kind?: number }).kind });
}

/**
 * Puts off the end of an instrumentation's span until the returned function is called. amqplib's ends on
 * `ack`, or under `noAck` when the handler first waits, which is too early to record how the work went.
 */
export function holdOpen(span: Span): () => void {
  const end = span.end;
  let wasEnded = false;
  span.end = () => void (wasEnded = true);
  return () => {
    span.end = end;
    if (wasEnded) span.end();
  };
}
