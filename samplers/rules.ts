import {
  diag,
  propagation,
  type Attributes,
  type Baggage,
  type Context,
  type Link,
  type SpanKind,
} from '@opentelemetry/api';
import type { Sampler } from '@opentelemetry/sdk-trace';
import { checkRange } from './check.ts';
import { decideWith } from './threshold.ts';

/** What is known when a span starts. */
export interface SpanStart {
  readonly name: string;
  readonly kind: SpanKind;
  readonly traceId: string;
  readonly attributes: Attributes;
  readonly links: readonly Link[];
  readonly baggage: Baggage | undefined;
  /** The parent context. */
  readonly context: Context;
}

export interface SamplingRule {
  /** One that throws does not match. */
  when(span: SpanStart): boolean;
  /** The share of matching traces to sample, from 0 to 1. */
  rate: number;
}

/** The first rule that matches picks the rate. Rates are consistent probabilities, written as `ot=th:`. */
export function rulesSampler(rules: readonly SamplingRule[], defaultRate: number = 1): Sampler {
  checkRange('The default rate', defaultRate, 0, 1);
  const otherwise = decideWith(defaultRate);
  const choices = rules.map((rule, index) => {
    if (typeof rule.when !== 'function') throw new TypeError(`Rule ${index + 1} needs a function in "when"`);
    checkRange(`The rate of rule ${index + 1}`, rule.rate, 0, 1);
    return { rule, decide: decideWith(rule.rate) };
  });
  return {
    shouldSample(context, traceId, name, kind, attributes, links) {
      const span = {
        name,
        kind,
        traceId,
        attributes,
        links,
        baggage: propagation.getBaggage(context),
        context,
      };
      const decide = choices.find(({ rule }) => matches(rule, span))?.decide ?? otherwise;
      return decide(context, traceId);
    },
    toString: () => `Rules{${[...rules.map(({ rate }) => rate), `default=${defaultRate}`].join(', ')}}`,
  };
}

function matches(rule: SamplingRule, span: SpanStart): boolean {
  try {
    return rule.when(span);
  } catch (error) {
    diag.warn('A sampling rule threw, and so does not match', error);
    return false;
  }
}
