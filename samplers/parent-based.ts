import { INVALID_SPANID, INVALID_TRACEID, trace, TraceFlags } from '@opentelemetry/api';
import type { Sampler, SpanProcessor } from '@opentelemetry/sdk-trace';
import { DROP, SAMPLE } from './fixed.ts';
import { thresholdHolds, withoutThreshold } from './threshold.ts';

/** A sampler for each kind of parent. One that is left out follows the parent's decision. */
export interface ParentCases {
  remoteParentSampled?: Sampler;
  remoteParentNotSampled?: Sampler;
  localParentSampled?: Sampler;
  localParentNotSampled?: Sampler;
}

/** A sampler that learns from ending spans, as the adaptive one does. */
export type ObservingSampler = Sampler & Pick<SpanProcessor, 'onEnding'>;

/** Asks `root` about a new trace, and otherwise follows the parent, but for the cases given. */
export function parentBasedSampler(root: Sampler, cases: ParentCases = {}): ObservingSampler {
  const { remoteParentSampled, remoteParentNotSampled, localParentSampled, localParentNotSampled } = cases;
  const sampler: ObservingSampler = {
    shouldSample(context, traceId, name, kind, attributes, links) {
      const parent = trace.getSpanContext(context);
      if (!parent || parent.traceId === INVALID_TRACEID || parent.spanId === INVALID_SPANID) {
        return root.shouldSample(context, traceId, name, kind, attributes, links);
      }
      const { isRemote, traceState } = parent;
      const isSampled = (parent.traceFlags & TraceFlags.SAMPLED) !== 0;
      let delegate: Sampler | undefined;
      if (isRemote) delegate = isSampled ? remoteParentSampled : remoteParentNotSampled;
      else delegate = isSampled ? localParentSampled : localParentNotSampled;

      if (delegate) {
        const result = delegate.shouldSample(context, traceId, name, kind, attributes, links);
        return result.traceState ? result : withoutThreshold(result, traceState);
      }
      if (!isRemote || !traceState) return isSampled ? SAMPLE : DROP;
      if (isSampled && thresholdHolds(traceState, traceId)) return SAMPLE;
      return withoutThreshold(isSampled ? SAMPLE : DROP, traceState);
    },
    toString() {
      const parts = Object.entries({ root, ...cases }).filter(([, part]) => part);
      return `ParentBased{${parts.map(([name, part]) => `${name}=${part.toString()}`).join(', ')}}`;
    },
  };
  const parts = new Set<ObservingSampler | undefined>([root, ...Object.values(cases)]);
  const observers = [...parts].filter((part) => part?.onEnding);
  if (observers.length > 0) sampler.onEnding = (span) => observers.forEach((part) => part!.onEnding!(span));
  return sampler;
}
