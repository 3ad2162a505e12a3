import type { ReceiverDefinition } from '../config/pipeline-file/receiver.ts';
import { readPlan } from './plan.ts';
import { type Handover, Receiver } from './receiver.ts';

/** The `filelog` receiver, also called `file_log`. */
export const configure: ReceiverDefinition = (settings, context) => {
  const plan = readPlan(settings, context);
  return { start: (sink, handover) => new Receiver(plan, sink, handover as Handover | undefined) };
};
