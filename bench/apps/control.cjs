// Serves on a free port, and reports this process's figures over file descriptor 3.
const { writeSync } = require('node:fs');
const { Socket } = require('node:net');

const say = (value) => writeSync(3, `${JSON.stringify(value)}\n`);

exports.serve = (app) => {
  const server = app.listen(0, '127.0.0.1', () => {
    say(server.address().port);
    const delays = require('node:perf_hooks').monitorEventLoopDelay({ resolution: 5 });
    delays.enable();
    const control = new Socket({ fd: 3, writable: false });
    control.on('end', () => server.close());
    control.on('data', (command) => {
      if (String(command) === 'collect') for (let pass = 0; pass < 3; pass++) globalThis.gc();
      const { user, system } = process.cpuUsage();
      const { rss, heapUsed } = process.memoryUsage();
      say({ cpu: user + system, rss, heap: heapUsed, longestStall: Math.max(0, delays.max / 1e6 - 5) });
      delays.reset();
    });
  });
};
