import type { Context } from '@opentelemetry/api';
import { BAGGAGE_KEY, RPC_METADATA_KEY, SPAN_KEY } from './keys.ts';

/** The API's context copies a Map and makes three closures on each write. This has fields for the busy keys. */
export class LeanContext implements Context {
  readonly #span: unknown;
  readonly #baggage: unknown;
  readonly #rpcMetadata: unknown;
  readonly #others: ReadonlyMap<symbol, unknown> | undefined;

  constructor(
    span?: unknown,
    baggage?: unknown,
    rpcMetadata?: unknown,
    others?: ReadonlyMap<symbol, unknown>,
  ) {
    this.#span = span;
    this.#baggage = baggage;
    this.#rpcMetadata = rpcMetadata;
    this.#others = others;
  }

  getValue(key: symbol): unknown {
    if (key === SPAN_KEY) return this.#span;
    if (key === BAGGAGE_KEY) return this.#baggage;
    return key === RPC_METADATA_KEY ? this.#rpcMetadata : this.#others?.get(key);
  }

  setValue(key: symbol, value: unknown): Context {
    if (key === SPAN_KEY) return new LeanContext(value, this.#baggage, this.#rpcMetadata, this.#others);
    if (key === BAGGAGE_KEY) return new LeanContext(this.#span, value, this.#rpcMetadata, this.#others);
    if (key === RPC_METADATA_KEY) return new LeanContext(this.#span, this.#baggage, value, this.#others);
    return new LeanContext(
      this.#span,
      this.#baggage,
      this.#rpcMetadata,
      new Map(this.#others).set(key, value),
    );
  }

  deleteValue(key: symbol): Context {
    return this.getValue(key) === undefined ? this : this.setValue(key, undefined);
  }
}

export const EMPTY_CONTEXT: Context = new LeanContext();

/** Untyped code passes spans, `null` and plain objects where a context belongs. */
export function isContext(value: unknown): value is Context {
  return typeof (value as Context | undefined)?.getValue === 'function';
}
