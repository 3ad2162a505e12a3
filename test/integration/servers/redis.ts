import { at, installed } from './debian.ts';
import { freePorts, inFolder, launch } from './process.ts';

export function startRedis() {
  return inFolder('redis', async (folder) => {
    const program = installed('redis-server', at('/usr/bin/redis-server'));
    const ports = await freePorts(1);
    const args = ['--bind', '127.0.0.1', '--port', `${ports[0]}`, '--dir', folder, '--save', ''];
    const stop = await launch(program, args, { ready: /Ready to accept connections/ });
    return { url: `redis://127.0.0.1:${ports[0]}`, ports, stop };
  });
}
