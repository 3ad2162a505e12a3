export type OtlpProtocol = 'grpc' | 'http/protobuf' | 'http/json';

/** PEM text or the path of a file that holds it. */
export type PemSource = { readonly file: string } | { readonly pem: string };

export interface TlsSettings {
  readonly ca?: PemSource;
  readonly certificate?: PemSource;
  readonly key?: PemSource;
  readonly serverName?: string;
  readonly skipVerify?: boolean;
}

/** Times are in milliseconds. What is left out takes the exporter's default. */
export interface BatchSettings {
  readonly delay?: number;
  readonly maxBatchItems?: number;
  readonly maxQueueItems?: number;
  readonly maxQueueBytes?: number;
}

export interface RetrySettings {
  readonly enabled?: boolean;
  readonly initialInterval?: number;
  readonly maxInterval?: number;
  readonly maxElapsed?: number;
}

interface Common {
  /** The exporter's id in the pipeline file; absent when the environment asked for it. */
  readonly id?: string;
  readonly batch: BatchSettings;
}

export interface OtlpSettings extends Common {
  readonly type: 'otlp';
  readonly protocol: OtlpProtocol;
  /** Complete, with the signal's path for HTTP. The scheme is `https:` for TLS and `http:` otherwise. */
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly compression: 'gzip' | 'none';
  readonly timeout: number;
  readonly tls: TlsSettings;
  readonly retry?: RetrySettings;
}

/** One signal's exporter, whether the environment or the pipeline file describes it. */
export type ExporterSettings =
  | OtlpSettings
  | (Common & { readonly type: 'console' })
  | (Common & { readonly type: 'zipkin'; readonly url: string; readonly timeout: number })
  | (Common & { readonly type: 'prometheus'; readonly host: string; readonly port: number })
  | (Common & { readonly type: 'debug'; readonly verbosity: 'basic' | 'normal' | 'detailed' })
  | (Common & { readonly type: 'file'; readonly path: string; readonly append: boolean });
