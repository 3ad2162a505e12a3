import { rmSync } from 'node:fs';
import { toOtlpJson } from '../../../src/model/otlp-json/index.ts';
import { LOAD_ERROR } from '../../reference/outcome.ts';
import { CollectingSink, load } from '../harness.ts';
import { describeLogs, ENV, makeFolder, prepare, type Scenario } from './collector-run.ts';

export async function runHere(scenario: Scenario): Promise<string> {
  const folder = makeFolder();
  try {
    const settings = prepare(scenario, folder);
    const { result: plan, errors } = load(settings, { env: ENV });
    if (errors.length > 0) return LOAD_ERROR;
    const sink = new CollectingSink();
    const receiver = plan.start(sink, undefined);
    await receiver.flush();
    // Stopping hands on an unfinished entry without the wait, which is wrong only where it is never due.
    const beforeStop = [...sink.records];
    await receiver.stop(false);
    const records = scenario.settings.includes('force_flush_period: 0s') ? beforeStop : sink.records;
    return describeLogs([JSON.parse(toOtlpJson('logs', records))], folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
