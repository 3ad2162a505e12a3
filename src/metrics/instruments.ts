import {
  diag,
  type Attributes,
  type Context,
  type Observable,
  type ObservableCallback,
} from '@opentelemetry/api';
import type { Stream } from './stream.ts';

/** Checks measurements on their way into a stream. */
export class Instrument {
  readonly stream: Stream;
  readonly #name: string;
  readonly #isInt: boolean;
  readonly #least: number;

  constructor(name: string, stream: Stream, isInt: boolean, allowsNegative: boolean) {
    this.#name = name;
    this.stream = stream;
    this.#isInt = isInt;
    this.#least = allowsNegative ? -Infinity : 0;
  }

  record(value: number, attributes?: Attributes, context?: Context): void {
    // NaN fails the comparison, and would spoil a sum for good.
    if (typeof value === 'number' && value >= this.#least && (!this.#isInt || Number.isFinite(value))) {
      this.stream.record(this.#isInt ? Math.trunc(value) : value, attributes, context);
    } else diag.warn(`The metric ${this.#name} does not take this value`, value);
  }

  add(value: number, attributes?: Attributes, context?: Context): void {
    this.record(value, attributes, context);
  }
}

export class ObservableInstrument extends Instrument implements Observable {
  readonly callbacks = new Set<ObservableCallback>();

  addCallback(callback: ObservableCallback): void {
    this.callbacks.add(callback);
  }

  removeCallback(callback: ObservableCallback): void {
    this.callbacks.delete(callback);
  }
}
