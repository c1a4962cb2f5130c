// npm start: opens examples/ with the extension loaded, in the best editor that this machine has.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { bundle } from './setup/bundle.mjs';
import { installCodeServer } from './setup/install-code-server.mjs';
import { SetupError, findProgram, handOver, main, root, runQuietly } from './setup/processes.mjs';
import { serveWorkbench } from './setup/serve-workbench.mjs';
import { writeVsix } from './setup/vsix.mjs';

const EXAMPLE = 'examples/violation.mtrace';
const folder = join(root, 'examples');

function openInVsCode() {
  if (!findProgram('code')) throw new SetupError('`code` is not on PATH');
  // Set in the terminal of a remote window, whose `code` only passes files on to that window.
  if (process.env.VSCODE_IPC_HOOK_CLI)
    throw new SetupError('the `code` of a remote window cannot load an extension from a folder');
  runQuietly('code', ['--new-window', `--extensionDevelopmentPath=${root}`, folder, join(root, EXAMPLE)]);
  console.log(`VS Code is opening ${EXAMPLE}. Press F5 there.`);
}

async function openInCodeServer() {
  installCodeServer();
  const state = join(root, '.cache/start');
  const password = randomBytes(12).toString('hex');
  const vsix = writeVsix(join(state, 'misspec.vsix'));
  const server = await serveWorkbench({ state, vsix, folder, password });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, server.stop);
  console.log(`
VS Code is running, for this machine only. Ctrl+C ends it.

  Address   ${server.address}
  Password  ${password}

Open violation.mtrace there and press F5.`);
  await server.ended;
}

await main(async () => {
  await bundle();
  const obstacles = [];
  for (const [editor, open] of [
    ['VS Code', openInVsCode],
    ['code-server', openInCodeServer],
  ]) {
    try {
      return await open();
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      obstacles.push(`  ${editor}: ${error.message}`);
    }
  }
  console.error(
    `No editor could be opened.\n${obstacles.join('\n')}\n\nInstead, \`misspec run ${EXAMPLE}\`:\n`,
  );
  handOver('dist/misspec.js', ['run', EXAMPLE]);
});
