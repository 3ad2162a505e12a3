import { metrics, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Context, Histogram, Span } from '@opentelemetry/api';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { RPC_METADATA_KEY, SPAN_KEY } from '../../context/keys.ts';
import { EMPTY_CONTEXT } from '../../context/lean-context.ts';
import { monotonicNow } from '../../context/monotonic.ts';
import { requestReader, type RequestAttributes } from './request-attributes.ts';

/** Upstream's scope, since it is upstream's spans and metric that dashboards and rules are written for. */
export const HTTP_SCOPE = ['@opentelemetry/instrumentation-http', '0.300.0'] as const;
const DURATION_BOUNDS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

/** One request to a server, and its response. */
export class Exchange {
  readonly context: Context;
  readonly #startedAt = monotonicNow();
  readonly #method: string;
  readonly #reportedMethod: string;
  readonly #protocolVersion: string;
  readonly #scheme: string;
  readonly #duration: Histogram;
  /** Where frameworks' instrumentations leave the route. */
  readonly #routing: { type: 'http'; span: Span; route: string | undefined };
  #isOpen = true;

  constructor(
    span: Span,
    parent: Context,
    method: string,
    attributes: RequestAttributes,
    scheme: string,
    duration: Histogram,
  ) {
    this.#routing = { type: 'http', span, route: undefined };
    this.context = parent.setValue(SPAN_KEY, span).setValue(RPC_METADATA_KEY, this.#routing);
    this.#method = method;
    this.#reportedMethod = attributes['http.request.method'];
    this.#protocolVersion = attributes['network.protocol.version'];
    this.#scheme = scheme;
    this.#duration = duration;
  }

  close({ statusCode }: ServerResponse): void {
    if (!this.#isOpen) return;
    const { span, route } = this.#routing;
    const errorType = statusCode >= 500 && statusCode < 600 ? String(statusCode) : undefined;
    span.setAttribute('http.response.status_code', statusCode);
    if (route !== undefined) span.setAttribute('http.route', route);
    if (route) span.updateName(`${this.#method} ${route}`);
    if (errorType) span.setAttribute('error.type', errorType);
    if (!(statusCode >= 100 && statusCode < 500)) span.setStatus({ code: SpanStatusCode.ERROR });
    this.#end(route, statusCode || undefined, errorType);
  }

  fail(error: unknown): void {
    if (!this.#isOpen) return;
    const { name, message } = Object(error) as Partial<Error>;
    this.#routing.span.setAttribute('error.type', name).setStatus({ code: SpanStatusCode.ERROR, message });
    this.#routing.span.recordException(error as Error);
    this.#end(undefined, undefined, name);
  }

  #end(route: string | undefined, statusCode: number | undefined, errorType: string | undefined): void {
    this.#isOpen = false;
    this.#routing.span.end();
    const attributes = {
      'http.request.method': this.#reportedMethod,
      'url.scheme': this.#scheme,
      'network.protocol.version': this.#protocolVersion,
      'http.route': route,
      'http.response.status_code': statusCode,
      'error.type': errorType,
    };
    this.#duration.record((monotonicNow() - this.#startedAt) / 1000, attributes, this.context);
  }
}

export function exchangeOpener(
  scheme: string,
  knownMethods: readonly string[],
): (request: IncomingMessage) => Exchange {
  const tracer = trace.getTracer(...HTTP_SCOPE);
  const read = requestReader(scheme, knownMethods);
  const duration = metrics.getMeter(...HTTP_SCOPE).createHistogram('http.server.request.duration', {
    description: 'Duration of HTTP server requests.',
    unit: 's',
    advice: { explicitBucketBoundaries: DURATION_BOUNDS },
  });
  return (request) => {
    const attributes = read(request);
    const method = request.method || 'GET';
    const parent = propagation.extract(EMPTY_CONTEXT, request.headers);
    const span = tracer.startSpan(method, { kind: SpanKind.SERVER, attributes }, parent);
    return new Exchange(span, parent, method, attributes, scheme, duration);
  };
}
