// A thread that tells the supervisor what its process has used, also while the main thread is stuck.
import { writeSync } from 'node:fs';
import { setInterval } from 'node:timers';

setInterval(() => {
  const { user, system } = process.cpuUsage();
  writeSync(1, `\nusage ${(user + system) / 1e6} ${process.memoryUsage.rss()}\n`);
}, 50);
