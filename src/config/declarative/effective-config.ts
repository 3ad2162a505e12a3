import type { ViewOptions } from '@opentelemetry/sdk-metrics';
import type { Sampler } from '@opentelemetry/sdk-trace';
import type { Resource } from '../../model/origin.ts';
import type { ExporterSettings } from '../exporter-settings.ts';
import type { Config } from '../index.ts';
import type { Values } from '../variables/index.ts';

/** Metric readers that collect alike. */
export interface ReaderGroup {
  readonly values: Partial<Values>;
  readonly exporters: readonly ExporterSettings[];
}

/** What a configuration file says that no variable can. */
export interface ConfigFile {
  readonly path: string;
  readonly sampler: Sampler | undefined;
  readonly views: readonly ViewOptions[];
  /** The first one's values are also those of the `Config`. */
  readonly readerGroups: readonly ReaderGroup[];
  /** Applies the schema URL, and the filter on detected attributes. */
  refineResource(detected: Resource): Resource;
  /** The main settings, for people. */
  readonly summary: readonly string[];
  /** Worth saying, but no fault of the configuration. */
  readonly notices: readonly string[];
}

export interface EffectiveConfig extends Config {
  /** Why the file cannot be used, ready to print. Nothing may be exported then. */
  readonly errors: readonly string[];
  readonly file?: ConfigFile;
}
