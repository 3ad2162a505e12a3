import { createRequire } from 'node:module';
import type { ExporterDefinition } from '../../config/pipeline-file/exporters/definition.ts';
import { EXPORTERS } from '../../config/pipeline-file/exporters/index.ts';
import type { ReceiverPlan, StorageSettings } from '../../config/pipeline-file/receiver.ts';
import type { Setting } from '../../config/pipeline-file/setting.ts';
import { readFileStorage } from '../../config/pipeline-file/storage.ts';
import type { Environment } from '../../config/pipeline-file/variables.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { ProcessorPlan } from '../processor.ts';
import { PROCESSORS } from '../processors/catalogue.ts';
import { readRoutingConnector } from '../routing/connector.ts';
import { readRoutingProcessor } from '../routing/processor.ts';
import type { RoutingTable } from '../routing/table.ts';
import { Section, type Reader } from './section.ts';

const require = createRequire(import.meta.url);

export type Receiver = 'own telemetry' | { readonly plan: ReceiverPlan; readonly fingerprint: string };

type Exporter = ReturnType<ExporterDefinition> | 'nop';

export interface Components {
  readonly extensions: Section<StorageSettings>;
  readonly receivers: Section<Receiver>;
  readonly processors: Section<ProcessorPlan | RoutingTable>;
  readonly connectors: Section<RoutingTable | 'forward'>;
  readonly exporters: Section<Exporter>;
}

export function readComponents(root: Setting, env: Environment, directory: string): Components {
  const extensions = new Section(
    'extension',
    root.get('extensions'),
    new Map([['file_storage', readFileStorage]]),
  );

  const readFileLog: Reader<Receiver> = (settings, id) => {
    const { configure } =
      require('../../filelog/index.lazy.ts') as typeof import('../../filelog/index.lazy.ts');
    let stored: StorageSettings | undefined;
    const plan = configure(settings, {
      id,
      env,
      directory,
      storage: (reference) => (stored = findStorage(reference, extensions)),
    });
    return { plan, fingerprint: settings.fingerprint + JSON.stringify(stored) };
  };
  const receivers = new Map([
    ['otlp', readOtlpReceiver],
    ['filelog', readFileLog],
    ['file_log', readFileLog],
  ]);

  const processors = new Map<string, Reader<ProcessorPlan | RoutingTable>>([
    ['routing', readRoutingProcessor],
  ]);
  for (const [type, load] of PROCESSORS) processors.set(type, (settings) => load()(settings));

  const connectors = new Map<string, Reader<RoutingTable | 'forward'>>([
    ['routing', readRoutingConnector],
    ['forward', withoutSettings('forward')],
  ]);
  const exporters = new Map<string, Reader<Exporter>>([...EXPORTERS, ['nop', withoutSettings('nop')]]);
  return {
    extensions,
    receivers: new Section('receiver', root.get('receivers'), receivers),
    processors: new Section('processor', root.get('processors'), processors),
    connectors: new Section('connector', root.get('connectors'), connectors),
    exporters: new Section('exporter', root.get('exporters'), exporters),
  };
}

/** It stands for this process's own telemetry, so what it says of ports does not matter. */
function readOtlpReceiver(settings: Setting): Receiver {
  for (const protocol of ['grpc', 'http']) settings.get('protocols').get(protocol);
  return 'own telemetry';
}

function withoutSettings<Type extends string>(type: Type): Reader<Type> {
  return (settings) => {
    for (const [, setting] of settings.entries()) setting.failAtKey(`${type} has no settings.`);
    return type;
  };
}

function findStorage(reference: Setting, extensions: Section<StorageSettings>): StorageSettings | undefined {
  const id = reference.string();
  if (id === undefined) return undefined;
  if (extensions.has(id)) return extensions.use(id);
  return reference.fail(`"${id}" is not defined under extensions.${didYouMean(id, extensions.ids)}`);
}
