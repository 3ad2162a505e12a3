import type { TextMapPropagator } from '@opentelemetry/api';
import { B3InjectEncoding, B3Propagator } from '@opentelemetry/propagator-b3';
import { guarded } from './guard.ts';

/** Zipkin's format. Reads both forms, and writes the `b3` header or, with `multi`, the `x-b3-*` ones. */
export function b3Propagator({ multi = false }: { multi?: boolean } = {}): TextMapPropagator {
  return guarded(
    new B3Propagator({
      injectEncoding: multi ? B3InjectEncoding.MULTI_HEADER : B3InjectEncoding.SINGLE_HEADER,
    }),
  );
}
