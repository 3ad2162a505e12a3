// Builds every reference program ahead of time, so that no test's time limit has to cover that.
import { referenceBinary } from './binaries.ts';

for (const program of ['runner', 'collector', 'routing'] as const) {
  process.stdout.write(`${await referenceBinary(program)}\n`);
}
