import { readConditions, readErrorMode } from '../../rules.ts';
import type { PolicyType } from './policy.ts';

export const ottlCondition: PolicyType = {
  keys: ['error_mode', 'span', 'spanevent'],
  read(block) {
    const errorMode = readErrorMode(block.get('error_mode')) ?? 'ignore';
    const [spanRules, eventRules] = [block.get('span'), block.get('spanevent')];
    if (![spanRules, eventRules].some((rules) => rules.kind === 'scalar' || rules.list().length > 0)) {
      block.fail('needs at least one span or spanevent condition.');
    }
    const forSpans = readConditions(spanRules, { context: 'span', errorMode });
    const forEvents = readConditions(eventRules, { context: 'spanevent', errorMode });
    return (context) => {
      const [onSpan, onEvent] = [forSpans(context), forEvents(context)];
      return (spans) =>
        spans.some(
          (span) => onSpan.matches(span) || span.events.some((event) => onEvent.matches(span, event)),
        );
    };
  },
};
