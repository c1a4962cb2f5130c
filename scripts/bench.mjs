// npm run bench. The arguments go to the benchmark.
import { bundle } from './setup/bundle.mjs';
import { handOver, main } from './setup/processes.mjs';

await main(async () => {
  await bundle();
  handOver('bench/bench.mjs', process.argv.slice(2));
});
