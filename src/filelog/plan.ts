import path from 'node:path';
import type { ReceiverContext, StorageSettings } from '../config/pipeline-file/receiver.ts';
import type { Setting } from '../config/pipeline-file/setting.ts';
import { readTemplates, type Templates } from './expression/index.ts';
import { type FileAttributes, readFileAttributes } from './files/attributes.ts';
import { Discovery } from './files/discovery.ts';
import { patternMistake } from './files/patterns.ts';
import { type ChainPlan, readOperators } from './operators/chain.ts';
import { type ReadingOptions, readReadingOptions } from './reading/options.ts';
import { readByteSize } from './settings/readers.ts';

/** A receiver's settings, checked and compiled. */
export interface Plan {
  readonly id: string;
  readonly discovery: Discovery;
  readonly include: readonly string[];
  /** Equal for receivers that read the same files for the same pipeline file. */
  readonly purpose: string;
  readonly startsAtEnd: boolean;
  readonly pollInterval: number;
  readonly fingerprintSize: number;
  readonly maxOpenFiles: number;
  readonly reading: ReadingOptions;
  readonly fileAttributes: FileAttributes;
  readonly includesRecordNumber: boolean;
  readonly includesRecordOffset: boolean;
  readonly attributes: Templates;
  readonly resource: Templates;
  readonly headerOperators: ChainPlan;
  readonly operators: ChainPlan;
  readonly storage: StorageSettings | undefined;
}

/** The Collector's other options, each with the advice to give. */
const UNSUPPORTED: Record<string, string> = {
  acquire_fs_lock: '',
  compression: '',
  delete_after_read: '',
  exclude_older_than: '',
  file_cache_advise: '',
  initial_buffer_size: '',
  max_batches: '',
  on_truncate: 'A file that was truncated is always read from its start.',
  ordering_criteria: '',
  polls_to_archive: '',
  skip_unmodified_files: 'Unchanged files are always skipped.',
};

function readPatterns(setting: Setting): string[] {
  return setting.stringItems().flatMap((item) => {
    const pattern = item.string() ?? '';
    const mistake = patternMistake(pattern);
    return mistake === undefined ? [pattern] : (item.fail(`the pattern ${mistake}.`) ?? []);
  });
}

/** Reading always waits for room, for however long it takes, so there is nothing to set. */
function checkRetry(retry: Setting): void {
  if (retry.get('enabled').boolean() === false) retry.get('enabled').ignore();
  for (const key of ['initial_interval', 'max_interval', 'max_elapsed_time']) retry.get(key).ignore();
}

export function readPlan(settings: Setting, context: ReceiverContext): Plan {
  const { id, env, directory = process.cwd() } = context;
  for (const [option, advice] of Object.entries(UNSUPPORTED)) settings.get(option).unsupported(advice);
  checkRetry(settings.get('retry_on_failure'));
  const include = readPatterns(settings.get('include'));
  const exclude = readPatterns(settings.get('exclude'));
  if (settings.get('include').stringItems().length === 0)
    settings.get('include').fail('needs at least one pattern.');
  const startsAtEnd = settings.get('start_at').oneOf(['beginning', 'end']) !== 'beginning';
  const header = settings.get('header');
  const headerOperators = header.get('metadata_operators');
  if (header.isSet && startsAtEnd) header.fail('needs "start_at: beginning".');
  if (header.isSet && headerOperators.list().length === 0)
    headerOperators.fail('needs at least one operator.');
  const pipelineFile = settings.place.replace(/:\d+:\d+$/, '');
  const storage = settings.get('storage');
  const resolved = [[pipelineFile], include, exclude].map((names) =>
    names.map((name) => path.resolve(directory, name)),
  );
  return {
    id,
    discovery: new Discovery({ include, exclude }, directory),
    include,
    purpose: JSON.stringify([id, ...resolved]),
    startsAtEnd,
    pollInterval: settings.get('poll_interval').duration({ min: 1 }) ?? 200,
    fingerprintSize: readByteSize(settings.get('fingerprint_size'), { min: 16, max: 2 ** 24 }) ?? 1000,
    maxOpenFiles: settings.get('max_concurrent_files').int({ min: 1 }) ?? 1024,
    reading: readReadingOptions(settings),
    fileAttributes: readFileAttributes(settings),
    includesRecordNumber: settings.get('include_file_record_number').boolean() ?? false,
    includesRecordOffset: settings.get('include_file_record_offset').boolean() ?? false,
    attributes: readTemplates(settings.get('attributes'), env),
    resource: readTemplates(settings.get('resource'), env),
    headerOperators: readOperators(headerOperators, env),
    operators: readOperators(settings.get('operators'), env),
    storage: storage.isSet ? context.storage(storage) : undefined,
  };
}
