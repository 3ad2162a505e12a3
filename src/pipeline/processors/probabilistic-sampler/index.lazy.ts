import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { ProcessorPlan, StepContext } from '../../processor.ts';
import { sampleLog, type LogOptions } from './logs.ts';
import { createSampler, MODES, PROBLEMS, type SamplerOptions, type Verdict } from './sampler.ts';
import { sampleSpan } from './spans.ts';
import { MIN_PROBABILITY } from './threshold.ts';

export function configure(settings: Setting): ProcessorPlan {
  const options: SamplerOptions = {
    mode: settings.get('mode').oneOf(['', ...MODES]) || 'hash_seed',
    percentage: readPercentage(settings.get('sampling_percentage')),
    precision: settings.get('sampling_precision').int({ min: 1, max: 14 }) ?? 4,
    seed: settings.get('hash_seed').int({ min: 0 }) ?? 0,
    failClosed: settings.get('fail_closed').boolean() ?? true,
  };
  const logOptions: LogOptions = {
    prefersTraceId: settings.get('attribute_source').oneOf(['', 'traceID', 'record']) !== 'record',
    hashed: settings.get('from_attribute').string() ?? '',
    priority: settings.get('sampling_priority').string() ?? '',
    precision: options.precision,
  };
  const sample = createSampler(options);
  const hashes = options.mode === 'hash_seed';
  return {
    traces: (context) => ({
      // `sampling.priority` sets a span apart from its trace, and shows only when that span ends.
      dropsSpans: true,
      process: (span) => settle(sampleSpan(span, sample, hashes), 'span', context),
    }),
    logs: (context) => ({ process: (log) => settle(sampleLog(log, sample, logOptions), 'log', context) }),
  };
}

/** The Collector holds it in single precision, which shows in the thresholds. */
function readPercentage(setting: Setting): number {
  const percentage = Math.fround(setting.number({ min: 0 }) ?? 0);
  if (!Number.isFinite(percentage)) return setting.fail('must be a finite number.') ?? 0;
  if (percentage > 0 && percentage / 100 < MIN_PROBABILITY) setting.fail('is too small to be told from 0.');
  if (!setting.isSet) setting.warn('is not set, so nothing is kept.');
  return Math.min(100, percentage);
}

function settle({ keep, problem }: Verdict, noun: string, context: StepContext): boolean {
  if (problem && !keep) {
    context.explain?.('fail_closed');
    context.warn(`dropped a ${noun} that ${PROBLEMS[problem]}. With "fail_closed: false" it would be kept.`);
  }
  return keep;
}
