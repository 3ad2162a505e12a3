import { hashRandomness, hashThreshold } from './seeded-hash.ts';
import { HIGHEST, KEEP_ALL, KEEP_NONE, probabilityOf, thresholdOf, type Hex56 } from './threshold.ts';

export const MODES = ['hash_seed', 'proportional', 'equalizing'] as const;

export interface SamplerOptions {
  mode: (typeof MODES)[number];
  percentage: number;
  precision: number;
  seed: number;
  failClosed: boolean;
}

/** What earlier samplers wrote on an item. */
export interface Marks {
  isValid: boolean;
  threshold?: Hex56;
  /** As written, in either case. */
  randomness?: string;
}

export interface Item {
  marks: Marks;
  traceId: string;
  /** What the `hash_seed` mode hashes, where that is not the trace id. */
  hashInput?: Uint8Array;
  /** In place of the sampler's own. */
  priority: Hex56 | undefined;
}

export interface Verdict {
  keep: boolean;
  /** The marks that a kept item gets. None: it stays as it came. */
  marks: Marks | undefined;
  setsThreshold: boolean;
  /** Why the item could not be sampled properly. */
  problem?: Problem;
}

export const PROBLEMS = {
  unreadable: 'has sampling information that is not valid',
  noRandomness: 'has no trace id or other source of randomness',
  sampledBefore: 'was sampled by probability before, which needs the mode proportional or equalizing',
  inconsistent: 'has a threshold that its randomness does not reach',
};
type Problem = keyof typeof PROBLEMS;

export function createSampler(options: SamplerOptions): (item: Item) => Verdict {
  const { mode, percentage, precision, seed, failClosed } = options;
  const ratio = percentage / 100;
  const own = mode === 'hash_seed' ? hashThreshold(percentage) : (thresholdOf(ratio, precision) ?? KEEP_NONE);

  function thresholdAfter(earlier: Hex56 | undefined): Hex56 {
    if (earlier === undefined || own === KEEP_NONE) return own;
    if (mode === 'proportional') return thresholdOf(probabilityOf(earlier) * ratio, precision) ?? KEEP_NONE;
    return earlier > own ? earlier : own;
  }

  function decide(item: Item, randomness: Hex56, marks: Marks | undefined, problem?: Problem): Verdict {
    const onProblem = failClosed ? KEEP_NONE : KEEP_ALL;
    const threshold = item.priority ?? (problem ? onProblem : thresholdAfter(marks?.threshold));
    // A priority can keep an item, but cannot make it more likely to have come this far.
    const setsThreshold = marks !== undefined && threshold >= (marks.threshold ?? KEEP_ALL);
    if (setsThreshold) marks.threshold = threshold;
    return { keep: randomness >= threshold, marks, setsThreshold, problem };
  }

  function byHash(item: Item): Verdict {
    const { marks, traceId, hashInput = Buffer.from(traceId, 'hex') } = item;
    const randomness = hashInput.length > 0 ? hashRandomness(seed, hashInput) : undefined;
    if (!marks.isValid) return decide(item, randomness ?? HIGHEST, undefined, 'unreadable');
    if (marks.threshold || marks.randomness)
      return decide(item, randomness ?? HIGHEST, undefined, 'sampledBefore');
    marks.randomness = randomness;
    return decide(item, randomness ?? HIGHEST, marks, randomness ? undefined : 'noRandomness');
  }

  function byTraceId(item: Item): Verdict {
    const { marks, traceId } = item;
    if (!marks.isValid) return decide(item, HIGHEST, undefined, 'unreadable');
    const randomness = marks.randomness?.toLowerCase() ?? traceId.slice(-14);
    if (randomness === '') return decide(item, HIGHEST, marks, 'noRandomness');
    if (randomness >= (marks.threshold ?? KEEP_ALL)) return decide(item, randomness, marks);
    marks.threshold = undefined;
    return decide(item, randomness, marks, 'inconsistent');
  }

  if (own === KEEP_NONE) {
    return (item) => decide(item, HIGHEST, item.marks, item.marks.isValid ? undefined : 'unreadable');
  }
  return mode === 'hash_seed' ? byHash : byTraceId;
}
