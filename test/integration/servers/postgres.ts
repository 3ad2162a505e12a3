import { execFile, execFileSync } from 'node:child_process';
import { chownSync, globSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { installed, isRoot } from './debian.ts';
import { freePorts, inFolder, launch } from './process.ts';

export function startPostgres() {
  return inFolder('postgres', async (folder) => {
    const program = installed('postgresql', () =>
      globSync('/usr/lib/postgresql/*/bin/postgres').sort().at(-1),
    );
    // PostgreSQL refuses to run as root.
    const idOf = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));
    const user = isRoot ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
    if (user) chownSync(folder, user.uid, user.gid);
    const options = { ...user, cwd: folder, env: { LC_ALL: 'C' } };
    const data = join(folder, 'data');
    const initialize = ['--pgdata', data, '--username', 'shop', '--auth', 'trust', '--no-sync'];
    await promisify(execFile)(join(dirname(program), 'initdb'), initialize, options);

    const ports = await freePorts(1);
    const stop = await launch(program, ['-D', data, '-h', '127.0.0.1', '-p', `${ports[0]}`, '-k', '', '-F'], {
      ...options,
      ready: /ready to accept connections/,
      stopSignal: 'SIGINT',
    });
    return { url: `postgres://shop@127.0.0.1:${ports[0]}/postgres`, ports, stop };
  });
}
