import { TraceIdRatioBasedSampler, type Sampler } from '@opentelemetry/sdk-trace';
import { adaptiveSampler } from '../../samplers/adaptive.ts';
import { checkRange } from '../../samplers/check.ts';
import { consistentProbabilitySampler } from '../../samplers/consistent-probability.ts';
import { rateLimitingSampler } from '../../samplers/rate-limiting.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { didYouMean } from '../diagnostics/suggest.ts';

interface Definition {
  readonly defaultValue: number;
  /** The settings that may follow the number, as `name=value`. */
  readonly settings?: readonly string[];
  create(value: number, settings: Record<string, number>): Sampler;
}

const DEFINITIONS = {
  traceidratio: {
    defaultValue: 1,
    create(ratio) {
      checkRange('The ratio', ratio, 0, 1);
      return new TraceIdRatioBasedSampler(ratio);
    },
  },
  consistent_probability: { defaultValue: 1, create: consistentProbabilitySampler },
  ratelimiting: { defaultValue: 100, settings: ['burst'], create: rateLimitingSampler },
  adaptive: { defaultValue: 10, settings: ['boost', 'troubleRatio', 'slowAfter'], create: adaptiveSampler },
} satisfies Record<string, Definition>;

export function namedSampler(
  name: keyof typeof DEFINITIONS,
  argument: string | undefined,
  reporter: Reporter,
): Sampler {
  const { create, defaultValue, settings = [] }: Definition = DEFINITIONS[name];
  if (argument !== undefined) {
    try {
      const [first, ...rest] = argument.split(',');
      return create(
        parseNumber(first!),
        Object.fromEntries(rest.map((pair) => parseSetting(pair, settings))),
      );
    } catch (error) {
      reporter.report(
        `OTEL_TRACES_SAMPLER_ARG is ignored, and ${name} takes ${defaultValue}. ${messageOf(error)}`,
      );
    }
  }
  return create(defaultValue, {});
}

function parseSetting(pair: string, known: readonly string[]): [string, number] {
  const [name = '', ...value] = pair.split('=').map((part) => part.trim());
  if (!known.includes(name)) throw new Error(`There is no setting "${name}".${didYouMean(name, known)}`);
  return [name, parseNumber(value.join('='))];
}

function parseNumber(text: string): number {
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new Error(`"${text.trim()}" is not a number.`);
}
