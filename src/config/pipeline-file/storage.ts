import type { StorageSettings } from './receiver.ts';
import type { Setting } from './setting.ts';

/** Reads a `file_storage` extension, with the Collector's defaults. */
export function readFileStorage(settings: Setting): StorageSettings {
  // These tune the Collector's database; our offsets are in a plain file.
  for (const key of ['timeout', 'max_size', 'compaction', 'recreate']) settings.get(key).ignore();
  const fallback =
    process.platform === 'win32' ? 'C:\\ProgramData\\Otelcol\\FileStorage' : '/var/lib/otelcol/file_storage';
  return {
    directory: settings.get('directory').filePath() ?? fallback,
    createDirectory: settings.get('create_directory').boolean() ?? false,
    directoryPermissions: readPermissions(settings.get('directory_permissions')) ?? 0o750,
    fsync: settings.get('fsync').boolean() ?? false,
  };
}

function readPermissions(setting: Setting): number | undefined {
  const text = setting.string();
  if (text === undefined) return undefined;
  return /^0?[0-7]{1,3}$/.test(text)
    ? parseInt(text, 8)
    : setting.fail('expected octal digits such as "0750".');
}
