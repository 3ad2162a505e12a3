import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { cloneResource, type Origin, type Resource } from '../../../model/origin.ts';
import type { ProcessorPlan, RecordStep } from '../../processor.ts';
import { requestValue } from '../../request.ts';
import { perResource } from '../resource-cache.ts';
import { readActions } from './actions.ts';
import { baggageKeyOf } from './sources.ts';

/** Baggage comes from callers, so the results that are kept for it are limited in number. */
const MAX_VARIANTS = 256;

export function configure(settings: Setting): ProcessorPlan {
  const list = settings.get('attributes');
  const act = readActions(list);
  const baggageKeys = list.list().flatMap((action) => baggageKeyOf(action) ?? []);
  // Records that come out with equal resources share one, which keeps them in one group on export.
  const variantsOf = perResource(() => new Map<string, Resource>());

  function process(record: Origin): boolean {
    const variants = variantsOf(record.resource);
    const baggage =
      baggageKeys.length > 0 ? JSON.stringify(baggageKeys.map((key) => requestValue(record, key))) : '';
    let resource = variants.get(baggage);
    if (resource === undefined) {
      resource = cloneResource(record.resource);
      act(resource.attributes, record);
      if (variants.size >= MAX_VARIANTS) variants.clear();
      variants.set(baggage, resource);
    }
    record.resource = resource;
    return true;
  }

  const step = (): RecordStep<Origin> => ({ process });
  return { traces: step, logs: step, metrics: step };
}
