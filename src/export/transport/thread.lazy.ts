// The sending thread. It makes one attempt for each request; queues and retries stay with the app's thread.
import { workerData } from 'node:worker_threads';
import type { Connection } from './connection.ts';
import { connectDirectly } from './direct-connection.lazy.ts';
import type { ThreadData, ThreadReply, ThreadRequest } from './thread-messages.ts';

const { port, replies } = workerData as ThreadData;
const connections = new Map<number, Connection>();

// Nobody reads these, so what a library prints would only gather in memory.
for (const stream of [process.stdout, process.stderr]) stream.write = () => true;

port.on('message', (request: ThreadRequest) => {
  let connection = connections.get(request.connection);
  if (request.type === 'close') {
    connections.delete(request.connection);
    return connection?.close();
  }
  if (!connection) connections.set(request.connection, (connection = connectDirectly(request.target)));
  connection.send(request.body, (outcome) => {
    port.postMessage({ id: request.id, outcome } satisfies ThreadReply);
    Atomics.add(replies, 0, 1);
    Atomics.notify(replies, 0);
  });
});
