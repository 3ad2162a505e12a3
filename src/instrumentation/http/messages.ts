import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Emit } from '../../context/emitters.ts';
import { hiddenField } from '../../context/hidden-field.ts';
import type { GuardedContextManager } from '../../context/manager.ts';
import type { Exchange } from './exchange.ts';

export type BindMessages = (exchange: Exchange, request: IncomingMessage, response: ServerResponse) => void;

const exchangeOf = hiddenField<Exchange>();
const queueOf = hiddenField<Set<ServerResponse>>();

export function exchangeFor(response: unknown): Exchange | undefined {
  return typeof response === 'object' && response !== null ? exchangeOf.get(response) : undefined;
}

/** A pipelined response waits for its socket, and on older Node gets no `close` if that closes first. */
function closeWithSocket(response: ServerResponse, socket: Socket): void {
  let queue = queueOf.get(socket);
  if (!queue) {
    const waiting = (queue = new Set<ServerResponse>());
    queueOf.set(socket, waiting);
    socket.once('close', () => {
      for (const each of waiting) exchangeOf.get(each)!.close(each);
      waiting.clear();
    });
  }
  queue.add(response);
  response.once('socket', () => queue.delete(response));
}

/**
 * Runs the events of requests and responses in their own context, and ends the exchange with the response.
 * One `emit` on each prototype does it all, so a request costs no closure and no listener.
 */
export function bindMessagesOf(
  http: typeof import('node:http'),
  manager: GuardedContextManager,
): BindMessages {
  function intercept(target: EventEmitter, isResponse: boolean): void {
    const own = Object.hasOwn(target, 'emit') ? (target.emit as Emit) : undefined;
    const inherited = Object.getPrototypeOf(target) as { emit: Emit };
    const emit: Emit = function (...args) {
      const original = own ?? inherited.emit;
      const exchange = exchangeOf.get(this);
      if (!exchange) return Reflect.apply(original, this, args);
      const event = args[0] as string;
      if (isResponse && event === 'close') exchange.close(this as ServerResponse);
      else if (isResponse && event === 'error') exchange.fail(args[1]);
      if (this.listenerCount(event) === 0) return Reflect.apply(original, this, args);
      return manager.resume(exchange.context, original, this, args);
    };
    Object.defineProperty(target, 'emit', { value: emit, writable: true, configurable: true });
  }

  const { IncomingMessage, ServerResponse } = http;
  intercept(IncomingMessage.prototype, false);
  intercept(ServerResponse.prototype, true);
  return (exchange, request, response) => {
    // HTTP/2 and test doubles are sometimes fed to an HTTP server.
    if (!(request instanceof IncomingMessage)) intercept(request, false);
    if (!(response instanceof ServerResponse)) intercept(response, true);
    exchangeOf.set(request, exchange);
    exchangeOf.set(response, exchange);
    if (response.socket === null && typeof request.socket?.once === 'function')
      closeWithSocket(response, request.socket);
  };
}
