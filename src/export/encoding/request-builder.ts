import type { Origin, Resource, Scope } from '../../model/origin.ts';
import type { ByteString, Format, Level } from './format.ts';
import { Writer } from './writer.ts';

/** More than any format puts around one level, its description aside. */
const FRAME_BYTES = 24;
const LARGEST_KEPT_BUFFER = 2 * 1024 * 1024;

/** Start and end offsets in the writer, in pairs. */
type Ranges = number[];

interface Section {
  size: number;
  parts: (ByteString | Ranges)[];
}

/**
 * Encodes records as they come, so that none is kept, and groups their bytes by resource and scope when
 * the request is taken. Resources or scopes with equal content are merged.
 */
export class RequestBuilder<Item extends Origin> {
  readonly #format: Format<Item>;
  readonly #descriptions = new WeakMap<Resource | Scope, ByteString>();
  readonly #groups = new Map<ByteString, Map<ByteString, Ranges>>();
  readonly #rangesByScope = new Map<Scope, Ranges>();
  #rangesResource: Resource | undefined;
  #writer = new Writer();
  #framing = FRAME_BYTES;

  constructor(format: Format<Item>) {
    this.#format = format;
  }

  /** No less than the size of the request that `take` would give. */
  get size(): number {
    return this.#writer.position + this.#framing;
  }

  /** Leaves the request as it was if it would outgrow `limit`, or if the record cannot be encoded, which throws. */
  add(record: Item, limit: number): boolean {
    const writer = this.#writer;
    const start = writer.position;
    let ranges: Ranges | undefined;
    try {
      this.#format.write(writer, record);
      if (record.resource === this.#rangesResource) ranges = this.#rangesByScope.get(record.scope);
      if (this.size > limit) ranges = undefined;
      else ranges ??= this.#findGroup(record, limit);
    } finally {
      if (ranges === undefined) writer.position = start;
    }
    if (ranges === undefined) return false;
    if (ranges.length > 0 && ranges[ranges.length - 1] === start) ranges[ranges.length - 1] = writer.position;
    else ranges.push(start, writer.position);
    return true;
  }

  /** Gives the request in a buffer of its own, and starts the next. */
  take(): Buffer<ArrayBuffer> {
    const resources = Array.from(this.#groups, ([resource, scopes]) => {
      const sections = Array.from(scopes, ([scope, ranges]) =>
        this.#frame('scope', scope, [this.#records(ranges)]),
      );
      return this.#frame('resource', resource, sections);
    });
    const { size, parts } = this.#frame('request', '', resources);
    const body = Buffer.allocUnsafeSlow(size);
    const source = this.#writer.bytes;
    let position = 0;
    for (const part of parts) {
      if (typeof part === 'string') position += body.write(part, position, 'latin1');
      else
        for (let at = 0; at < part.length; at += 2)
          position += source.copy(body, position, part[at], part[at + 1]);
    }
    this.#groups.clear();
    this.#rangesByScope.clear();
    this.#framing = FRAME_BYTES;
    if (source.length > LARGEST_KEPT_BUFFER) this.#writer = new Writer();
    this.#writer.position = 0;
    return body;
  }

  #findGroup({ resource, scope }: Item, limit: number): Ranges | undefined {
    const resourceKey = this.#describe(resource, this.#format.describeResource);
    const scopeKey = this.#describe(scope, this.#format.describeScope);
    let scopes = this.#groups.get(resourceKey);
    let ranges = scopes?.get(scopeKey);
    if (ranges === undefined) {
      const framing = scopeKey.length + FRAME_BYTES + (scopes ? 0 : resourceKey.length + FRAME_BYTES);
      if (this.size + framing > limit) return undefined;
      this.#framing += framing;
      if (!scopes) this.#groups.set(resourceKey, (scopes = new Map()));
      scopes.set(scopeKey, (ranges = []));
    }
    if (resource !== this.#rangesResource) this.#rangesByScope.clear();
    this.#rangesResource = resource;
    this.#rangesByScope.set(scope, ranges);
    return ranges;
  }

  #describe<Owner extends Resource>(owner: Owner, describe: (owner: Owner) => ByteString): ByteString {
    let description = this.#descriptions.get(owner);
    if (description === undefined) this.#descriptions.set(owner, (description = describe(owner)));
    return description;
  }

  #records(ranges: Ranges): Section {
    ranges[0]! += this.#format.separator.length;
    let size = 0;
    for (let at = 0; at < ranges.length; at += 2) size += ranges[at + 1]! - ranges[at]!;
    return { size, parts: [ranges] };
  }

  #frame(level: Level, description: ByteString, children: Section[]): Section {
    const { separator } = this.#format;
    const separators = separator.length * Math.max(0, children.length - 1);
    const content = children.reduce((total, child) => total + child.size, description.length + separators);
    const [opening, closing] = [this.#format.open(level, content), this.#format.close(level)];
    const parts = children.flatMap((child, index) => (index > 0 ? [separator, ...child.parts] : child.parts));
    return {
      size: opening.length + content + closing.length,
      parts: [opening, description, ...parts, closing],
    };
  }
}
