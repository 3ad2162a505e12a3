import type { Resource as UpstreamResource } from '@opentelemetry/resources';
import { mapFromJs } from '../model/js-value.ts';
import { makeResource, type Resource } from '../model/origin.ts';
import type { DetectedResource } from '../resource/index.ts';

/** `NodeSDK` shows its resource only on the records that it makes, and its detectors may still be running then. */
export class LearnedResource implements DetectedResource {
  current: Resource;
  readonly pending: Promise<unknown>;
  #settle!: (outcome?: unknown) => void;
  #source: UpstreamResource | undefined;

  /** `initial` is for what the pipeline makes by itself, such as the lines of a file. */
  constructor(initial: Resource) {
    this.current = initial;
    this.pending = new Promise((resolve) => (this.#settle = resolve));
  }

  learn(source: UpstreamResource): Resource {
    if (source !== this.#source) {
      this.#source = source;
      this.#read(source);
      const waiting = source.asyncAttributesPending ? source.waitForAsyncAttributes?.() : undefined;
      this.#settle(
        waiting?.then(
          () => this.#read(source),
          () => {},
        ),
      );
    }
    return this.current;
  }

  /** Before a flush, which must not wait for a first record. */
  stopWaitingForRecords(): void {
    this.#settle();
  }

  #read(source: UpstreamResource): void {
    // Reading `attributes` early would log an error. Of two raw entries with one key, the first wins.
    const attributes = source.asyncAttributesPending
      ? Object.fromEntries(
          source
            .getRawAttributes()
            .filter(([, value]) => value != null)
            .toReversed(),
        )
      : source.attributes;
    this.current = makeResource(mapFromJs(attributes), source.schemaUrl);
  }
}
