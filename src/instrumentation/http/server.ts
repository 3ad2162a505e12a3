import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Emit } from '../../context/emitters.ts';
import type { Guards } from '../../context/guards.ts';
import { SPAN_KEY } from '../../context/keys.ts';
import { EMPTY_CONTEXT } from '../../context/lean-context.ts';
import type { Exchange } from './exchange.ts';
import { exchangeFor, type BindMessages } from './messages.ts';

const CONNECTIONS = new Set<unknown>(['connection']);
const HTTP_ARRIVALS = new Set<unknown>([
  'connection',
  'request',
  'upgrade',
  'connect',
  'checkContinue',
  'checkExpectation',
  'clientError',
  'dropRequest',
]);

export interface ServerTracing {
  open(request: IncomingMessage): Exchange;
  bind: BindMessages;
  onFailure(error: unknown): void;
}

/** Keeps what arrives at a server out of the context that its socket carries, and traces requests if asked to. */
export function patchServer(prototype: EventEmitter, guards: Guards, tracing?: ServerTracing): void {
  patchEmit(prototype, HTTP_ARRIVALS, guards, tracing);
}

/** The same for every TCP, TLS and HTTP/2 server, whose sessions and streams inherit from the connection. */
export function isolateConnections(prototype: EventEmitter, guards: Guards): void {
  patchEmit(prototype, CONNECTIONS, guards);
}

function patchEmit(
  prototype: EventEmitter,
  arrivals: ReadonlySet<unknown>,
  guards: Guards,
  tracing?: ServerTracing,
): void {
  const { manager, stats, isolatesRequests } = guards;
  const own = Object.hasOwn(prototype, 'emit') ? (prototype.emit as Emit) : undefined;
  const inherited = Object.getPrototypeOf(prototype) as { emit: Emit };

  const emit: Emit = function (...args) {
    const original = own ?? inherited.emit;
    if (!arrivals.has(args[0])) return Reflect.apply(original, this, args);
    // One server handing a request to another, as virtual hosts do, is no new arrival.
    const handedOn = exchangeFor(args[2]);
    if (handedOn) return manager.resume(handedOn.context, original, this, args);
    const carried = isolatesRequests ? manager.carried() : undefined;
    if (carried?.getValue(SPAN_KEY)) stats.isolatedRequests++;
    const exchange = tracing && args[0] === 'request' ? open(tracing, args) : undefined;
    if (!exchange)
      return carried
        ? manager.resume(EMPTY_CONTEXT, original, this, args)
        : Reflect.apply(original, this, args);
    let hasReturned = false;
    try {
      const hadListeners = manager.resume(exchange.context, original, this, args);
      hasReturned = true;
      return hadListeners;
    } finally {
      if (!hasReturned) failWithNextUncaught(exchange);
    }
  };
  Object.defineProperty(prototype, 'emit', { value: emit, writable: true, configurable: true });
}

function open(tracing: ServerTracing, [, request, response]: unknown[]): Exchange | undefined {
  try {
    const exchange = tracing.open(request as IncomingMessage);
    tracing.bind(exchange, request as IncomingMessage, response as ServerResponse);
    return exchange;
  } catch (error) {
    tracing.onFailure(error);
    return undefined;
  }
}

/** Catching and throwing again would make Node's crash report point at our line instead of the app's. */
function failWithNextUncaught(exchange: Exchange): void {
  const fail = (error: unknown): void => exchange.fail(error);
  process.prependOnceListener('uncaughtExceptionMonitor', fail);
  process.nextTick(() => process.off('uncaughtExceptionMonitor', fail));
}
