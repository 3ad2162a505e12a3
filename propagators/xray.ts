import {
  INVALID_SPANID,
  isValidTraceId,
  trace,
  TraceFlags,
  type TextMapPropagator,
} from '@opentelemetry/api';
import { AWSXRAY_TRACE_ID_HEADER, AWSXRayPropagator } from '@opentelemetry/propagator-aws-xray';
import { guarded } from './guard.ts';

const ROOT = /(?:^|;)[ \t]*Root=1-([0-9a-fA-F]{8})-([0-9a-fA-F]{24})[ \t]*(?:;|$)/;

/** AWS X-Ray's `x-amzn-trace-id`. */
export function xrayPropagator(): TextMapPropagator {
  const upstream = new AWSXRayPropagator();
  return guarded({
    inject: (context, carrier, setter) => upstream.inject(context, carrier, setter),
    extract(context, carrier, getter) {
      const extracted = upstream.extract(context, carrier, getter);
      if (trace.getSpanContext(extracted)) return extracted;
      // A load balancer names the trace and no parent. Our tracer gives that id to the root span.
      const name = getter.keys(carrier).find((key) => key.toLowerCase() === AWSXRAY_TRACE_ID_HEADER);
      const traceId =
        name &&
        ROOT.exec(String(getter.get(carrier, name)))
          ?.slice(1)
          .join('');
      if (!traceId || !isValidTraceId(traceId)) return context;
      const traceFlags = TraceFlags.NONE;
      return trace.setSpanContext(context, { traceId, spanId: INVALID_SPANID, traceFlags, isRemote: true });
    },
    fields: () => upstream.fields(),
  });
}
