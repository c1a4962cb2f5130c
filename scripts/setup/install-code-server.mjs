// Installs code-server, a VS Code for the browser, from npm alone: its native modules are compiled here.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SetupError, root, runQuietly } from './processes.mjs';
import { programOf, requirePrograms } from './system-programs.mjs';

/** The last release for Node 20. It holds VS Code 1.100, the oldest that the extension supports. */
const VERSION = '4.100.3';
/** These contact outside hosts as they start. */
const UNWANTED_EXTENSIONS = [
  'microsoft-authentication',
  'github-authentication',
  'github',
  'tunnel-forwarding',
];

const cache = join(root, '.cache');
// Native modules fit one ABI of Node.
const home = join(cache, `code-server-${VERSION}-abi${process.versions.modules}`);

export const codeServerScript = join(home, 'node_modules/code-server/out/node/entry.js');
export const hasCodeServer = () => existsSync(codeServerScript);

function installInto(folder) {
  const nodeHome = resolve(process.execPath, '../..');
  const hasHeaders = existsSync(join(nodeHome, 'include/node/node.h'));
  const env = { ...process.env, ...(hasHeaders && { npm_config_nodedir: nodeHome }) };
  const npm = (cwd, ...args) => runQuietly('npm', args, { cwd, env });
  // The packages' own scripts would download binaries.
  const install = (cwd, ...args) =>
    npm(cwd, 'install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund', ...args);

  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  install(folder, '--save-exact', `code-server@${VERSION}`);
  npm(folder, 'explore', 'argon2', '--', 'node-pre-gyp', 'install', '--build-from-source');

  const vscode = join(folder, 'node_modules/code-server/lib/vscode');
  install(vscode);
  rmSync(join(vscode, 'node_modules.asar'), { recursive: true, force: true });
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  for (const name of UNWANTED_EXTENSIONS)
    rmSync(join(vscode, 'extensions', name), { recursive: true, force: true });
  install(join(vscode, 'extensions'));
  for (const name of ['@vscode/spdlog', 'native-watchdog', 'node-pty'])
    npm(vscode, 'explore', name, '--', 'node-gyp', 'rebuild');

  const ripgrep = join(vscode, 'node_modules/@vscode/ripgrep/bin');
  mkdirSync(ripgrep, { recursive: true });
  symlinkSync(programOf('ripgrep'), join(ripgrep, 'rg'));
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

function removeInterruptedInstalls() {
  for (const name of readdirSync(cache)) {
    const pid = /^code-server-partial-(\d+)$/.exec(name)?.[1];
    if (pid && (Number(pid) === process.pid || !isRunning(Number(pid))))
      rmSync(join(cache, name), { recursive: true, force: true });
  }
}

/** The folder gets its final name only once it is complete. */
export function installCodeServer() {
  if (hasCodeServer()) return;
  if (process.platform === 'win32') throw new SetupError('code-server does not run on Windows outside WSL');
  requirePrograms('g++', 'make', 'python3', 'ripgrep');
  console.error(`Installing code-server ${VERSION} under .cache/ (once; about two minutes and 320 MB)…`);
  mkdirSync(cache, { recursive: true });
  removeInterruptedInstalls();
  const partial = join(cache, `code-server-partial-${process.pid}`);
  mkdirSync(partial);
  try {
    installInto(partial);
    if (hasCodeServer()) return;
    rmSync(home, { recursive: true, force: true });
    renameSync(partial, home);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}
