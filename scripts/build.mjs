// npm run build
import { bundle } from './setup/bundle.mjs';
import { main } from './setup/processes.mjs';

await main(bundle);
