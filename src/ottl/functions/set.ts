import { defineFunction } from '../runtime/definition.ts';

export const set = defineFunction({
  name: 'set',
  parameters: { target: 'target', value: 'any' },
  summary:
    'Stores a copy of the value. Nil is stored in an attribute or a body, empties a map or a list field, and is an error for other fields.',
  example: { rule: 'set(log.attributes["tier"], "gold")', result: 'log.attributes["tier"] = "gold"' },
  compile({ target, value }) {
    const owned = value.fresh === true;
    const { own } = target;
    if (!own) return (frame) => target.set(frame, value(frame), owned);
    return (frame) => {
      // First, so that the value is read from the same resource or scope that it is written to.
      own(frame);
      target.set(frame, value(frame), owned);
    };
  },
});
