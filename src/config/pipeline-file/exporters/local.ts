import type { ExporterDefinition } from './definition.ts';
import { readQueue } from './queue.ts';

export const readDebugExporter: ExporterDefinition = (settings) => {
  const verbosity = settings.get('verbosity').oneOf(['basic', 'normal', 'detailed'], { ignoreCase: true });
  for (const key of ['sampling_initial', 'sampling_thereafter', 'use_internal_logger'])
    settings.get(key).ignore();
  const outputs = settings.get('output_paths');
  if (outputs.strings().some((output) => output !== 'stderr')) {
    outputs.unsupported('The debug exporter writes to stderr; for a file, use the file exporter.');
  }
  const batch = readQueue(settings.get('sending_queue'));
  return () => ({ type: 'debug', verbosity: verbosity ?? 'basic', batch });
};

export const readFileExporter: ExporterDefinition = (settings) => {
  const target = settings.get('path');
  const file = target.filePath();
  if (!file && target.kind !== 'invalid') target.fail('is required.');
  const append = settings.get('append').boolean() ?? false;
  const delay = settings.get('flush_interval').duration();

  const plainLines = 'The file exporter writes plain OTLP/JSON lines to one file.';
  const format = settings.get('format');
  if (format.oneOf(['json', 'proto']) === 'proto') format.unsupported(plainLines);
  for (const key of ['encoding', 'compression', 'compression_params'])
    settings.get(key).unsupported(plainLines);
  // An empty `rotation:` turns rotation on.
  const rotation = settings.get('rotation');
  rotation.acceptAnyKey();
  if (rotation.isWritten) rotation.failAtKey(`is not supported in a process. ${plainLines}`);
  const grouping = settings.get('group_by');
  if (grouping.get('enabled').boolean()) grouping.unsupported(plainLines);
  for (const key of ['resource_attribute', 'max_open_files']) grouping.get(key);
  // The folder is always made.
  if (settings.get('create_directory').boolean() === false) settings.get('create_directory').ignore();
  settings.get('directory_permissions').ignore();

  const batch = delay === undefined ? {} : { delay };
  return () => ({ type: 'file', path: file ?? '', append, batch });
};
