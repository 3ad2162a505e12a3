import { fstatSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { Setting } from '../../config/pipeline-file/setting.ts';

interface Subject {
  readonly name: string;
  readonly asWritten: string;
  readonly descriptor: number;
}

export type FileAttributes = (file: Subject) => [key: string, value: string][];

interface Attribute {
  readonly key: string;
  readonly byDefault?: true;
  readonly needsUnix?: true;
  read(file: Subject): string;
}

/** A rotated file may be gone from its path by the time it is read. */
function resolved(name: string): string {
  try {
    return realpathSync(name);
  } catch {
    return name;
  }
}

/** Node can only look up the current user. An id with no name, as is usual in a container, stands for itself. */
function accountName(table: string, id: number): string {
  try {
    const rows = readFileSync(table, 'utf8')
      .split('\n')
      .map((row) => row.split(':'));
    return rows.find((row) => row[2] === String(id))?.[0] ?? String(id);
  } catch {
    return String(id);
  }
}

const ATTRIBUTES: Record<string, Attribute> = {
  include_file_name: { key: 'log.file.name', byDefault: true, read: ({ name }) => path.basename(name) },
  include_file_path: { key: 'log.file.path', read: ({ asWritten }) => asWritten },
  include_file_name_resolved: {
    key: 'log.file.name_resolved',
    read: ({ name }) => path.basename(resolved(name)),
  },
  include_file_path_resolved: { key: 'log.file.path_resolved', read: ({ name }) => resolved(name) },
  include_file_owner_name: {
    key: 'log.file.owner.name',
    needsUnix: true,
    read: ({ descriptor }) => accountName('/etc/passwd', fstatSync(descriptor).uid),
  },
  include_file_owner_group_name: {
    key: 'log.file.owner.group.name',
    needsUnix: true,
    read: ({ descriptor }) => accountName('/etc/group', fstatSync(descriptor).gid),
  },
  include_file_permissions: {
    key: 'log.file.permissions',
    needsUnix: true,
    read: ({ descriptor }) => (fstatSync(descriptor).mode & 0o777).toString(8).padStart(3, '0'),
  },
};

export function readFileAttributes(settings: Setting): FileAttributes {
  const chosen = Object.entries(ATTRIBUTES).flatMap(([option, attribute]) => {
    if (!(settings.get(option).boolean() ?? attribute.byDefault)) return [];
    if (attribute.needsUnix && process.platform === 'win32')
      settings.get(option).fail('is not supported on Windows.');
    return [attribute];
  });
  return (file) => chosen.map(({ key, read }) => [key, read(file)]);
}
