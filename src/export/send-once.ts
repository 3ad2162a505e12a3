import type { RecordOf, Signal } from '../model/signal.ts';
import { keepAliveUntil } from './background.ts';
import { RequestBuilder } from './encoding/request-builder.ts';
import { withoutSecrets } from './report/endpoint.ts';
import { explain } from './report/explain.lazy.ts';
import { routeFor, type QueuedSettings } from './route.ts';
import { isFailure, type Outcome } from './transport/connection.ts';
import type { Sender } from './transport/sender.ts';

/** One attempt with one record, by the path that an app's take. Gives the cause and the remedy if it fails. */
export async function sendOnce<S extends Signal>(
  signal: S,
  settings: QueuedSettings,
  record: RecordOf[S],
  sender: Sender,
): Promise<string | undefined> {
  const { format, endpoint, connection } = routeFor(signal, settings, sender);
  const builder = new RequestBuilder(format);
  builder.add(record, Infinity);
  const outcome = await keepAliveUntil(
    new Promise<Outcome>((resolve) => connection.send(builder.take(), resolve)),
  );
  connection.close();
  if (isFailure(outcome)) return explain(outcome, endpoint).line;
  if (outcome.rejected === 0) return undefined;
  return `${endpoint.name} rejected the record (${withoutSecrets(outcome.warning, endpoint)}). See the receiver's log.`;
}
