import { endpoint } from './endpoint.ts';
import { headerPairs } from './pairs.ts';
import { boolean, oneOf, text, timeout, variable, type Variable } from './types.ts';

export const otlpVariables = {
  OTEL_EXPORTER_OTLP_ENDPOINT: variable(
    endpoint,
    undefined,
    "Over HTTP, `/v1/traces` and the like are added to the general one; a signal's own is used as it is.",
    '`localhost:4317` for gRPC, `localhost:4318` for HTTP',
  ),
  OTEL_EXPORTER_OTLP_PROTOCOL: variable(
    oneOf('grpc', 'http/protobuf', 'http/json'),
    undefined,
    'The transport.',
    '`grpc` with no endpoint, on port 4317 or for `grpc://`; otherwise `http/protobuf`',
  ),
  OTEL_EXPORTER_OTLP_HEADERS: variable(headerPairs, {}, "A signal's own are added to the general ones."),
  OTEL_EXPORTER_OTLP_COMPRESSION: variable(oneOf('gzip', 'none'), 'none', 'Of request bodies.'),
  OTEL_EXPORTER_OTLP_TIMEOUT: variable(timeout, 10_000, 'For one request.'),
  OTEL_EXPORTER_OTLP_INSECURE: variable(boolean, false, 'No TLS for an endpoint without a scheme.'),
  OTEL_EXPORTER_OTLP_CERTIFICATE: variable(
    text,
    undefined,
    "A PEM file that verifies the server's certificate.",
  ),
  OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: variable(text, undefined, 'A PEM file with the chain for mTLS.'),
  OTEL_EXPORTER_OTLP_CLIENT_KEY: variable(text, undefined, 'A PEM file with the key for mTLS.'),
};

const PREFIX = 'OTEL_EXPORTER_OTLP_';
const SIGNAL_NAMES = ['TRACES', 'LOGS', 'METRICS'] as const;

type General = typeof otlpVariables;
export type OtlpOption = keyof General extends `${typeof PREFIX}${infer Option}` ? Option : never;

type PerSignal = {
  [
    Name in keyof General as Name extends `${typeof PREFIX}${infer Option}`
      ? `${typeof PREFIX}${(typeof SIGNAL_NAMES)[number]}_${Option}`
      : never
  ]: Variable<General[Name]['default'] | undefined>;
};

/** The same again for each signal, where unset means "as the general one". */
export const otlpSignalVariables = Object.fromEntries(
  SIGNAL_NAMES.flatMap((signal) =>
    Object.entries(otlpVariables).map(([name, general]) => [
      name.replace(PREFIX, `${PREFIX}${signal}_`),
      { ...general, default: undefined, defaultText: `\`${name}\`` },
    ]),
  ),
) as PerSignal;
