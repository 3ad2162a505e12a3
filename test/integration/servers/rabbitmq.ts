import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { at, installed } from './debian.ts';
import { freePorts, inFolder, launch } from './process.ts';

export function startRabbitMq() {
  return inFolder('rabbitmq', async (folder) => {
    // The wrapper in /usr/sbin would switch to the system's user and folders.
    const program = installed('rabbitmq-server', at('/usr/lib/rabbitmq/bin/rabbitmq-server'));
    const ports = await freePorts(3);
    const [amqpPort, distributionPort, epmdPort] = ports;
    const settings = [`listeners.tcp.1 = 127.0.0.1:${amqpPort}`, 'log.console = true', 'log.file = false'];
    writeFileSync(join(folder, 'rabbitmq.conf'), `${settings.join('\n')}\n`);
    writeFileSync(join(folder, 'plugins'), '[].\n');
    const env = {
      PATH: process.env.PATH,
      HOME: folder,
      LANG: 'C.UTF-8',
      ERL_EPMD_ADDRESS: '127.0.0.1',
      ERL_EPMD_PORT: `${epmdPort}`,
      // For every Erlang node that the server starts: stay on loopback, leave no daemon, and do not spin.
      ERL_AFLAGS: '-kernel inet_dist_use_interface {127,0,0,1} -start_epmd false +S 1 +sbwt none',
      RABBITMQ_NODENAME: 'rabbit@localhost',
      RABBITMQ_DIST_PORT: `${distributionPort}`,
      RABBITMQ_CONF_ENV_FILE: join(folder, 'none'),
      RABBITMQ_ADVANCED_CONFIG_FILE: join(folder, 'none.config'),
      RABBITMQ_CONFIG_FILE: join(folder, 'rabbitmq.conf'),
      RABBITMQ_ENABLED_PLUGINS_FILE: join(folder, 'plugins'),
      RABBITMQ_MNESIA_BASE: join(folder, 'data'),
      RABBITMQ_LOG_BASE: join(folder, 'log'),
    };
    const stopEpmd = await launch('epmd', ['-d'], { env, ready: /epmd running/ });
    try {
      const stopBroker = await launch(program, [], { env, cwd: folder, ready: /Server startup complete/ });
      return { url: `amqp://127.0.0.1:${amqpPort}`, ports, stop: () => stopBroker().finally(stopEpmd) };
    } catch (error) {
      await stopEpmd();
      throw error;
    }
  });
}
