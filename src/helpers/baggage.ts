import { context, propagation } from '@opentelemetry/api';
import { callOnce, requireFunction } from './run.ts';

type BaggageValues = Readonly<Record<string, string | number | boolean | undefined>>;

/** Runs `work` with these entries added to the baggage. `undefined` removes an entry. */
export function withBaggage<T>(entries: BaggageValues, work: () => PromiseLike<T>): Promise<T>;
export function withBaggage<T>(entries: BaggageValues, work: () => T): T;
export function withBaggage(entries: BaggageValues, work: () => unknown): unknown {
  requireFunction('withBaggage', work);
  const parent = context.active();
  let baggage = propagation.getBaggage(parent) ?? propagation.createBaggage();
  for (const [key, value] of Object.entries(entries)) {
    baggage = value == null ? baggage.removeEntry(key) : baggage.setEntry(key, { value: String(value) });
  }
  return context.with(
    propagation.setBaggage(parent, baggage),
    callOnce<undefined>,
    undefined,
    work,
    undefined,
  );
}

export function getBaggage(key: string): string | undefined {
  return propagation.getActiveBaggage()?.getEntry(key)?.value;
}
