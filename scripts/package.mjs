// npm run package
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './setup/bundle.mjs';
import { main, root } from './setup/processes.mjs';
import { writeVsix } from './setup/vsix.mjs';

await main(async () => {
  await bundle();
  const { name, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const file = `${name}-${version}.vsix`;
  const { size } = statSync(writeVsix(join(root, file)));
  console.log(
    `Wrote ${file} (${Math.round(size / 1024)} KB). Install it with: code --install-extension ${file}`,
  );
});
