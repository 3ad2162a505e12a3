import type { ExporterDefinition } from './definition.ts';
import { readDebugExporter, readFileExporter } from './local.ts';
import { readGrpcExporter, readHttpExporter } from './otlp.ts';

export const EXPORTERS: ReadonlyMap<string, ExporterDefinition> = new Map([
  ['otlp', readGrpcExporter],
  ['otlp_grpc', readGrpcExporter],
  ['otlphttp', readHttpExporter],
  ['otlp_http', readHttpExporter],
  ['debug', readDebugExporter],
  ['file', readFileExporter],
]);
