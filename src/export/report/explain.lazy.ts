import type { Failure, FailureCause } from '../transport/connection.ts';
import { withoutSecrets, type Endpoint } from './endpoint.ts';

/** Each setting's variable, after OTEL_EXPORTER_OTLP_, and its key in a pipeline file's exporter. */
const SETTINGS = {
  endpoint: ['ENDPOINT', 'endpoint'],
  headers: ['HEADERS', 'headers'],
  timeout: ['TIMEOUT', 'timeout'],
  ca: ['CERTIFICATE', 'tls.ca_file'],
  certificate: ['CLIENT_CERTIFICATE', 'tls.cert_file'],
  key: ['CLIENT_KEY', 'tls.key_file'],
} as const;

type Names = Record<keyof typeof SETTINGS, string>;
type Wording = [cause: string, remedy: string];

const WORDINGS: Record<FailureCause, (names: Names, endpoint: Endpoint) => Wording> = {
  refused: (names) => ['the connection was refused', `Start a Collector there, or change ${names.endpoint}`],
  unreachable: (names) => ['the host cannot be found or reached', `Check the host in ${names.endpoint}`],
  timeout: (names) => [
    'it does not answer',
    `Check the Collector and the network, or raise ${names.timeout}`,
  ],
  reset: (names) => ['the connection broke', `Check the Collector's log, and ${names.endpoint}`],
  grpc_port: (_, { id }) => [
    'that port speaks gRPC, not HTTP',
    `${id ? `Make "${id}" an otlp_grpc exporter` : 'Set OTEL_EXPORTER_OTLP_PROTOCOL=grpc'}, or use the HTTP port (usually 4318)`,
  ],
  http_port: (_, { id }) => [
    'that port speaks HTTP, not gRPC',
    `${id ? `Make "${id}" an otlp_http exporter` : 'Set OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf'}, or use the gRPC port (usually 4317)`,
  ],
  tls_port: (names) => ['that port expects TLS', `Use https:// in ${names.endpoint}`],
  plaintext_port: (names, { id }) => [
    'that port does not use TLS',
    `Use http:// in ${names.endpoint}${id ? ', or set tls.insecure' : ''}`,
  ],
  server_certificate: (names) => [
    'its certificate is not trusted',
    `Point ${names.ca} at the certificate of its authority, and use a host name that the certificate has`,
  ],
  client_certificate: (names) => [
    'it wants a client certificate that it trusts',
    `Set ${names.certificate} and ${names.key}`,
  ],
  bad_settings: (names) => [
    'the settings cannot be used',
    `Check ${names.headers}, ${names.ca}, ${names.certificate} and ${names.key}`,
  ],
  unauthorized: (names) => ['it refused our credentials', `Check ${names.headers}`],
  not_found: (names, endpoint) => ['it does not take this signal there', pathRemedy(names, endpoint)],
  redirected: (names) => [
    'it redirects, and redirects are not followed',
    `Put the final URL in ${names.endpoint}`,
  ],
  too_large: () => [
    'the request is too large for it',
    "Raise the receiver's size limit, or set OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT",
  ],
  invalid: () => ['it refused the data', "See the receiver's log"],
  throttled: () => ['it asks us to slow down', 'Give the Collector more capacity, or sample more'],
  unavailable: () => ['it is unavailable', "See the Collector's log"],
  server_error: () => ['it answered with an error', "See the receiver's log"],
  write_failed: () => ['the file cannot be written', 'Check its folder, its permissions and the free space'],
};

/** These concern one signal's URL; the others concern the whole server. */
const ABOUT_ONE_SIGNAL = new Set<FailureCause>(['not_found', 'redirected', 'too_large', 'invalid']);

/** One line with the endpoint, the cause and the remedy. `subject` is what fails: "to X", or "logs to X". */
export function explain(failure: Failure, endpoint: Endpoint): { subject: string; line: string } {
  const [cause, remedy] = WORDINGS[failure.cause](settingNames(endpoint), endpoint);
  const subject = ABOUT_ONE_SIGNAL.has(failure.cause)
    ? `${endpoint.signal} to ${endpoint.name}`
    : `to ${endpoint.server}`;
  return {
    subject,
    line: `Cannot export ${subject}: ${cause} (${withoutSecrets(failure.detail, endpoint)}). ${remedy}.`,
  };
}

function settingNames({ id, target }: Endpoint): Names {
  const prefix = `OTEL_EXPORTER_${target?.protocol === 'zipkin' ? 'ZIPKIN' : 'OTLP'}_`;
  const names = Object.entries(SETTINGS).map(([setting, [variable, key]]) => [
    setting,
    id ? keyIn(id, key) : prefix + variable,
  ]);
  return Object.fromEntries(names) as Names;
}

/** An exporter of OTEL_CONFIG_FILE goes by its file and its place there. */
function isDeclared(id: string): boolean {
  return id.includes(': ');
}

function keyIn(id: string, key: string): string {
  return isDeclared(id) ? `the exporter's ${key} at ${id}` : `exporters.${id}.${key}`;
}

function pathRemedy(names: Names, { signal, name, id, target }: Endpoint): string {
  const path = `/v1/${signal}`;
  if (target?.protocol === 'zipkin') return `Check the path in ${names.endpoint}`;
  const doubled = /(\/v1\/(?:traces|logs|metrics))\/+v1\/\w+$/.exec(name)?.[1];
  if (doubled) return `Remove ${doubled} from ${names.endpoint}: ${path} is added to it`;
  if (target?.protocol !== 'grpc' && !name.endsWith(path)) {
    const setting = id
      ? keyIn(id, isDeclared(id) ? 'endpoint' : `${signal}_endpoint`)
      : `OTEL_EXPORTER_OTLP_${signal.toUpperCase()}_ENDPOINT`;
    return `${setting} is used as it is, so it usually ends in ${path}`;
  }
  const turnOff = id ? '' : `, or set OTEL_${signal.toUpperCase()}_EXPORTER=none`;
  return `Give the Collector a ${signal} pipeline, check ${names.endpoint}${turnOff}`;
}
