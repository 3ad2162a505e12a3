import type { Attributes } from '@opentelemetry/api';
import { toJs } from '../model/js-value.ts';
import type { Value, ValueMap } from '../model/value.ts';
import { putAttributes } from '../tracing/attributes.ts';

/** Series for each instrument, as upstream. The last is the one that all further attribute sets share. */
export const CARDINALITY_LIMIT = 2000;
const MAX_PATH_NODES = CARDINALITY_LIMIT * 16;
const NO_LIMITS = { count: Infinity, valueLength: Infinity };
const OVERFLOW: Attributes = { 'otel.metric.overflow': true };

class PathNode<Series> {
  next: Map<unknown, PathNode<Series>> | undefined = undefined;
  series: Series | undefined = undefined;
}

/**
 * Finds the series of an attribute set. Sorting and serialising the set is slow, so that is done once for
 * each way of writing it; after that its keys and values are a path through nested maps.
 */
export class SeriesTable<Series> {
  readonly bySet = new Map<string, Series>();
  readonly #create: (attributes: ValueMap) => Series;
  readonly #onOverflow: () => void;
  readonly #paths = new PathNode<Series>();
  #nodes = 0;

  constructor(create: (attributes: ValueMap) => Series, onOverflow: () => void) {
    this.#create = create;
    this.#onOverflow = onOverflow;
  }

  find(attributes: Attributes | undefined): Series {
    const node = this.#follow(attributes);
    return node ? (node.series ??= this.#findBySet(attributes)) : this.#findBySet(attributes);
  }

  #follow(attributes: Attributes | undefined): PathNode<Series> | undefined {
    let node: PathNode<Series> | undefined = this.#paths;
    try {
      for (const key in attributes) {
        const value = attributes[key];
        if (value === undefined) continue;
        if (typeof value === 'object' || typeof value === 'function') return undefined;
        node = this.#step(node, key);
        node &&= this.#step(node, value);
        if (!node) return undefined;
      }
    } catch {
      return undefined;
    }
    return node;
  }

  #step(node: PathNode<Series>, part: unknown): PathNode<Series> | undefined {
    let next = node.next?.get(part);
    if (!next && this.#nodes < MAX_PATH_NODES && this.bySet.size < CARDINALITY_LIMIT) {
      this.#nodes++;
      (node.next ??= new Map()).set(part, (next = new PathNode()));
    }
    return next;
  }

  #findBySet(input: Attributes | undefined): Series {
    const holder = { attributes: new Map<string, Value>(), droppedAttributesCount: 0 };
    putAttributes(holder, input, NO_LIMITS);
    const sorted = [...holder.attributes].sort(([left], [right]) => (left < right ? -1 : 1));
    const key = JSON.stringify(
      sorted.map(([name, value]) => [
        name,
        typeof value,
        typeof value === 'object' ? toJs(value) : String(value),
      ]),
    );
    let series = this.bySet.get(key);
    if (series !== undefined) return series;
    if (this.bySet.size >= CARDINALITY_LIMIT - 1 && input !== OVERFLOW) {
      this.#onOverflow();
      return this.#findBySet(OVERFLOW);
    }
    this.bySet.set(key, (series = this.#create(holder.attributes)));
    return series;
  }
}
