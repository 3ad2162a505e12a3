import { trace } from '@opentelemetry/api';
import type { Sampler } from '@opentelemetry/sdk-trace';
import { alwaysOffSampler, alwaysOnSampler } from '../../samplers/fixed.ts';
import { rulesSampler, type SamplingRule, type SpanStart } from '../../samplers/rules.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { mapFromJs } from '../model/js-value.ts';
import { makeResource, makeScope, type Resource } from '../model/origin.ts';
import type { SpanRecord } from '../model/span.ts';
import { nanosFromMillis } from '../model/time.ts';
import { compileConditions } from '../ottl/index.ts';

interface RuleOptions {
  reporter: Reporter;
  errors: string[];
  resource?: Resource | undefined;
}

const RATE = /^(\d+(?:\.\d*)?|\.\d+)\s*(%)?$/;
/** What instrumentations set only once the request has been routed or answered, and what to do instead. */
const KNOWN_TOO_LATE: [RegExp, string][] = [
  [/(?<=\[\s*")http\.route(?=")/, 'Match url.path instead'],
  [/(?<=\[\s*")http\.(?:response\.)?status_code(?=")/, 'Use a drop rule or tail_sampling instead'],
];
const NO_SCOPE = makeScope('');

/** Reads `condition => rate; condition => rate; default rate`. A rule that cannot load is never skipped. */
export function samplerFromRules(text: string | undefined, options: RuleOptions): Sampler {
  const { reporter, errors, resource = makeResource() } = options;
  if (text === undefined) {
    reporter.report('The rules sampler has no rules in OTEL_TRACES_SAMPLER_ARG, and so samples everything.');
    return alwaysOnSampler();
  }
  // One record serves all the rules of one decision.
  const records = new WeakMap<SpanStart, SpanRecord>();
  const recordOf = (span: SpanStart): SpanRecord =>
    records.get(span) ?? records.set(span, startingRecord(span, resource)).get(span)!;

  const rules: SamplingRule[] = [];
  let defaultRate = 1;
  const parts = splitRules(text);
  parts.forEach((part, index) => {
    const place = `OTEL_TRACES_SAMPLER_ARG, rule ${index + 1}`;
    try {
      const arrow = part.lastIndexOf('=>');
      if (arrow < 0 && index === parts.length - 1 && RATE.test(part)) defaultRate = parseRate(part);
      else if (arrow < 0) throw new Error('expected `condition => rate`, or a rate alone as the last rule');
      else {
        const rate = parseRate(part.slice(arrow + 2).trim());
        const condition = compileConditions([part.slice(0, arrow).trim()], {
          context: 'span',
          errorMode: 'ignore',
          onError: (error) => reporter.warn(place, `${place} failed, and so did not match: ${error.reason}`),
        });
        for (const [pattern, remedy] of KNOWN_TOO_LATE) {
          const name = pattern.exec(part)?.[0];
          if (name)
            reporter.report(
              `${place} reads ${name}, which HTTP spans get only after the sampler has decided. ${remedy}.`,
            );
        }
        rules.push({ rate, when: (span) => condition.matches(recordOf(span)) });
      }
    } catch (error) {
      errors.push(`${place}: ${messageOf(error)}\nNo trace is sampled until this is mended.`);
    }
  });
  return errors.length > 0 ? alwaysOffSampler() : rulesSampler(rules, defaultRate);
}

/** Splits at each `;` that is outside a string. */
function splitRules(text: string): string[] {
  const parts = text.match(/(?:"(?:[^"\\]|\\[^])*"?|[^;"])+/g) ?? [];
  return parts.map((part) => part.trim()).filter((part) => part !== '');
}

function parseRate(text: string): number {
  const match = RATE.exec(text);
  const rate = match ? Number(match[1]) / (match[2] ? 100 : 1) : NaN;
  if (rate <= 1) return rate;
  throw new Error(`the rate "${text}" is not from 0 to 1, or from 0% to 100%`);
}

function startingRecord(span: SpanStart, resource: Resource): SpanRecord {
  const parent = trace.getSpanContext(span.context);
  const attributes = mapFromJs(span.attributes);
  for (const [key, { value }] of span.baggage?.getAllEntries() ?? []) {
    if (!attributes.has(`baggage.${key}`)) attributes.set(`baggage.${key}`, value);
  }
  const now = nanosFromMillis(Date.now());
  return {
    resource,
    scope: NO_SCOPE,
    traceId: span.traceId,
    spanId: '',
    parentSpanId: parent?.traceId === span.traceId ? parent.spanId : '',
    traceState: parent?.traceState?.serialize() ?? '',
    flags: 0,
    name: span.name,
    kind: span.kind + 1,
    startTime: now,
    endTime: now,
    attributes,
    droppedAttributesCount: 0,
    events: [],
    droppedEventsCount: 0,
    links: span.links.map((link) => ({
      traceId: link.context.traceId,
      spanId: link.context.spanId,
      traceState: link.context.traceState?.serialize() ?? '',
      flags: link.context.traceFlags,
      attributes: mapFromJs(link.attributes),
      droppedAttributesCount: 0,
    })),
    droppedLinksCount: 0,
    statusCode: 0,
    statusMessage: '',
  };
}
