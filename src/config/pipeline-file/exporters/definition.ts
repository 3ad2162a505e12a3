import type { Signal } from '../../../model/signal.ts';
import type { ExporterSettings } from '../../exporter-settings.ts';
import type { Setting } from '../setting.ts';

/** Reads an exporter's block. The result is called for each signal that uses it, and may find more errors. */
export type ExporterDefinition = (settings: Setting) => (signal: Signal) => ExporterSettings;
