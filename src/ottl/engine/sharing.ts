import type { Resource, Scope } from '../../model/origin.ts';
import { identical } from '../runtime/compare.ts';

const REMEMBERED_COPIES = 8;

function isSame(left: Partial<Scope> & Resource, right: Partial<Scope> & Resource): boolean {
  return (
    left.name === right.name &&
    left.version === right.version &&
    left.schemaUrl === right.schemaUrl &&
    left.droppedAttributesCount === right.droppedAttributesCount &&
    identical(left.attributes, right.attributes)
  );
}

/**
 * Encoders group records by the identity of their resource and scope. So that a rule which changes them
 * alike for every record does not make a group of each record, equal copies become one again.
 */
export class Sharing {
  readonly #copies = new WeakMap<Resource, Resource[]>();

  settle<Shared extends Resource>(original: Shared, copy: Shared): Shared {
    if (copy === original || isSame(original, copy)) return original;
    const recent = this.#copies.get(original) ?? [];
    const equal = recent.find((candidate) => isSame(candidate, copy));
    if (!equal) this.#copies.set(original, [copy, ...recent.slice(0, REMEMBERED_COPIES - 1)]);
    return (equal as Shared | undefined) ?? copy;
  }
}
