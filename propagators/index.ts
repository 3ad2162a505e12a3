export { b3Propagator } from './b3.ts';
export { baggagePropagator } from './baggage.ts';
export { baggageSpanProcessor } from './baggage-keys.ts';
export { combinePropagators } from './combine.ts';
export { contextFromEnvironment, environmentWithContext } from './environment.ts';
export { onlyToHosts } from './hosts.ts';
export { jaegerPropagator } from './jaeger.ts';
export { traceContextPropagator } from './trace-context.ts';
export { xrayPropagator } from './xray.ts';
