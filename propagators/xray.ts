import type { TextMapPropagator } from '@opentelemetry/api';
import { AWSXRayPropagator } from '@opentelemetry/propagator-aws-xray';
import { guarded } from './guard.ts';

/** AWS X-Ray's `x-amzn-trace-id`. */
export function xrayPropagator(): TextMapPropagator {
  return guarded(new AWSXRayPropagator());
}
