import { SpanKind, trace, type Attributes, type Context, type TextMapPropagator } from '@opentelemetry/api';

const HOST_PATTERN = /^(?:\*|(?:\*\.)?[a-z0-9_-]+(?:\.[a-z0-9_-]+)*|[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]+)$/;

interface OutgoingSpan {
  kind?: SpanKind;
  /** Our own spans keep this even when they are not sampled. */
  peerHost?: string;
  attributes?: Attributes;
}

/**
 * Lets `propagator` write only to these hosts: names, addresses, `*.example.com` or `*`. The host is the
 * client span's `server.address`, and an unknown one gets nothing. Messages and other carriers are not limited.
 */
export function onlyToHosts(hosts: readonly string[], propagator: TextMapPropagator): TextMapPropagator {
  const isAllowed = hostCheck(hosts);
  return {
    inject(context, carrier, setter) {
      if (isAllowed(context)) propagator.inject(context, carrier, setter);
    },
    extract: (context, carrier, getter) => propagator.extract(context, carrier, getter),
    fields: () => propagator.fields(),
  };
}

export type HostCheck = (context: Context) => boolean;

export function hostCheck(hosts: readonly string[]): HostCheck {
  const patterns = hosts.map((host) => {
    if (HOST_PATTERN.test(normalize(host))) return normalize(host);
    throw new RangeError(
      `${JSON.stringify(host)} is not a host name, an address or *.domain (give no scheme, port or path)`,
    );
  });
  if (patterns.includes('*')) return () => true;
  const suffixes = patterns.filter((pattern) => pattern.startsWith('*.')).map((pattern) => pattern.slice(1));
  const exact = new Set(patterns);

  return (context) => {
    const span = trace.getSpan(context) as OutgoingSpan | undefined;
    if (span?.kind !== SpanKind.CLIENT) return span?.kind !== undefined;
    const address = span.peerHost || span.attributes?.['server.address'];
    if (typeof address !== 'string') return false;
    const host = normalize(address);
    return exact.has(host) || suffixes.some((suffix) => host.endsWith(suffix));
  };
}

function normalize(host: string): string {
  return host.toLowerCase().replace(/^\[|\]$|\.$/g, '');
}
