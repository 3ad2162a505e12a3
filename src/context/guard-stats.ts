export interface GuardStats {
  /** Finished traces whose context was still in use after the grace period. */
  staleContexts: number;
  /** Spans that began a new trace for that reason. */
  staleSpans: number;
  /** Requests that arrived in another span's context, and were taken out of it. */
  isolatedRequests: number;
  /** Ended spans that let go of their attributes, events and links. */
  releasedSpans: number;
  abandonedSpans: number;
  /** Spans that were still open when the process ended. */
  interruptedSpans: number;
  openSpans: number;
  /** Spans that began while the tracking of open spans was full. */
  untrackedSpans: number;
  heapWarnings: number;
}

export function createGuardStats(): GuardStats {
  return {
    staleContexts: 0,
    staleSpans: 0,
    isolatedRequests: 0,
    releasedSpans: 0,
    abandonedSpans: 0,
    interruptedSpans: 0,
    openSpans: 0,
    untrackedSpans: 0,
    heapWarnings: 0,
  };
}
