// Serves VS Code on loopback with one extension installed, for `npm start` and the browser tests.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeServerScript } from './install-code-server.mjs';
import { SetupError, runQuietly } from './processes.mjs';

/** No welcome page, and no traffic to other hosts. */
const SETTINGS = {
  'chat.commandCenter.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'remote.autoForwardPorts': false,
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
};

/** Variables that would replace the address or the password, or hand the folder to another VS Code. */
const OVERRIDES = /^(CODE_SERVER_.*|VSCODE_.*|PORT|PASSWORD|HASHED_PASSWORD)$/;

function writeState(state, password, settings, keybindings) {
  const user = join(state, 'data/User');
  mkdirSync(user, { recursive: true });
  writeFileSync(join(user, 'settings.json'), JSON.stringify({ ...SETTINGS, ...settings }, null, 2));
  if (keybindings) writeFileSync(join(user, 'keybindings.json'), JSON.stringify(keybindings, null, 2));
  // Given the password itself, code-server runs Argon2 for every request. A random password needs no slow hash.
  const hash = createHash('sha256').update(password).digest('hex');
  writeFileSync(join(state, 'config.yaml'), `auth: password\nhashed-password: "${hash}"\n`, { mode: 0o600 });
}

function codeServerIn(state, extensions) {
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OVERRIDES.test(name))),
    EXTENSIONS_GALLERY: '{}',
    // This environment comes from a shell already, so VS Code need not start one to learn it.
    VSCODE_CLI: '1',
    XDG_DATA_HOME: join(state, 'xdg'),
    XDG_CACHE_HOME: join(state, 'xdg'),
  };
  const args = [
    codeServerScript,
    `--config=${join(state, 'config.yaml')}`,
    `--user-data-dir=${join(state, 'data')}`,
    `--extensions-dir=${extensions}`,
  ];
  return { args, env };
}

/** Gives a folder under `state` that holds this extension alone. */
export function installExtension(state, vsix) {
  const extensions = join(state, 'extensions');
  rmSync(extensions, { recursive: true, force: true });
  const { args, env } = codeServerIn(state, extensions);
  runQuietly(process.execPath, [...args, '--install-extension', vsix], { env });
  return extensions;
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let log = '';
    const read = (text) => {
      log = (log + text).slice(-4000);
      const address = /HTTP server listening on (\S+)\s/.exec(log)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.on('error', reject);
    server.on('exit', () => reject(new SetupError(`code-server did not start:\n${log}`)));
  });
}

/**
 * Serves a `vsix`, or the `extensions` of an earlier `installExtension`.
 * `password` must be random. Everything the server writes stays under `state`. `stop` also ends the processes that it started.
 */
export async function serveWorkbench({
  state,
  vsix,
  extensions,
  folder,
  password,
  settings,
  keybindings,
  askForTrust = false,
}) {
  writeState(state, password, settings, keybindings);
  const { args, env } = codeServerIn(state, extensions ?? installExtension(state, vsix));
  const options = [
    '--bind-addr=127.0.0.1:0',
    '--disable-getting-started-override',
    '--disable-proxy',
    '--disable-telemetry',
    '--disable-update-check',
    '--ignore-last-opened',
    ...(askForTrust ? [] : ['--disable-workspace-trust']),
  ];
  const server = spawn(process.execPath, [...args, ...options, folder], { env, detached: true });
  const endGroup = () => server.exitCode === null && !server.signalCode && process.kill(-server.pid);
  process.once('exit', endGroup);
  const ended = once(server, 'exit').finally(() => process.off('exit', endGroup));
  const address = await addressOf(server);
  return { address, ended, stop: () => (endGroup(), ended) };
}
