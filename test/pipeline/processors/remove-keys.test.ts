import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removeKey } from '../../../src/ottl/functions/editors/map-edit.ts';
import { removeKeys } from '../../../src/pipeline/processors/remove-keys.ts';

test('removing keys together leaves the order that removing them one by one does', () => {
  const keys = fc.array(fc.constantFrom(...'abcdefgh'));
  const property = fc.property(keys, keys, (present, removed) => {
    const together = new Map(present.map((key) => [key, key]));
    const singly = new Map(together);
    removeKeys(together, removed);
    for (const key of removed) removeKey(singly, key);
    expect([...together]).toEqual([...singly]);
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});
