import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { SIGNALS, type RecordOf, type Signal } from '../../../model/signal.ts';
import type { ProcessorPlan, RecordStep } from '../../processor.ts';
import { readMatchBlock } from '../match/block.ts';
import { readActions } from './actions.ts';

export function configure(settings: Setting): ProcessorPlan {
  const act = readActions(settings.get('actions'));
  const include = readMatchBlock(settings.get('include'));
  const exclude = readMatchBlock(settings.get('exclude'));
  const misfit = (signal: Signal): Setting | undefined =>
    include?.misfits[signal] ?? exclude?.misfits[signal];
  if (SIGNALS.every(misfit)) settings.fail('include and exclude mix the properties of different signals.');
  for (const block of misfit('metrics') ? [] : [settings.get('include'), settings.get('exclude')]) {
    const resources = block.get('resources');
    if (resources.list().length > 0) resources.warn('has no effect on metrics, as in the Collector.');
  }

  function step<S extends Signal>(
    signal: S,
    change: (record: RecordOf[S]) => void,
  ): (() => RecordStep<RecordOf[S]>) | undefined {
    const [included, excluded] = [include?.matchers[signal], exclude?.matchers[signal]];
    const process = (record: RecordOf[S]): boolean => {
      if ((included?.(record) ?? true) && !excluded?.(record)) change(record);
      return true;
    };
    return misfit(signal) ? undefined : () => ({ process });
  }

  return {
    traces: step('traces', (span) => act(span.attributes, span)),
    logs: step('logs', (log) => act(log.attributes, log)),
    metrics: step('metrics', (metric) => {
      for (const point of metric.data.points) act(point.attributes, metric);
    }),
  };
}
