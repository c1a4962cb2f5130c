import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { programOf } from '../../../scripts/setup/system-programs.mjs';

export const MAX_ARRAY_SIZE = 3;

export const hasSlurm =
  process.getuid?.() === 0 &&
  ['munge', 'slurmctld', 'slurmd', 'slurm-client'].every((name) => programOf(name));

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** A task in the partition `closed` waits for ever, or until `scontrol` opens it. */
const configuration = (folder: string, host: string, ports: number[]) => `
ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${ports[0]}
SlurmdPort=${ports[1]}
SlurmUser=root
AuthInfo=socket=${folder}/run/munge.sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/ctld.pid
SlurmdPidFile=${folder}/d.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerType=sched/builtin
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
MessageTimeout=60
MaxArraySize=${MAX_ARRAY_SIZE}
NodeName=${host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000 State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=closed Nodes=ALL State=DOWN
`;

/** A real Slurm of one node, on 127.0.0.1 and in a folder of its own. */
export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'misspec-slurm-'));
  const at = (name: string) => join(folder, name);
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool', 'run']) mkdirSync(at(name), { mode: 0o755 });
  writeFileSync(at('munge.key'), randomBytes(1024), { mode: 0o600 });
  writeFileSync(at('slurm.conf'), configuration(folder, hostname().split('.')[0], await freePorts(2)));
  // The tests may themselves be running in a job of another cluster.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), SLURM_CONF: at('slurm.conf') };
  const log = openSync(at('daemons.log'), 'a');
  const daemons: ChildProcess[] = [];
  const start = (name: string, ...args: string[]) =>
    daemons.unshift(spawn(programOf(name), args, { env, cwd: folder, stdio: ['ignore', log, log] }));
  const slurm = (command: string, ...args: string[]) =>
    spawnSync(command, args, { env, encoding: 'utf8', timeout: 60_000 }).stdout.trim();
  const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 60_000, interval: 100 });

  async function stop() {
    try {
      if (daemons.length === 3 && daemons.every(({ exitCode }) => exitCode === null)) {
        slurm('scancel', '--full', '--signal=KILL', '--user=root');
        await until(() => slurm('squeue', '--noheader') === '');
      }
    } finally {
      for (const daemon of daemons) if (daemon.kill('SIGKILL')) await once(daemon, 'exit');
      rmSync(folder, { recursive: true, force: true });
    }
  }

  try {
    const files = {
      'key-file': 'munge.key',
      socket: 'run/munge.sock',
      'pid-file': 'run/m.pid',
      'seed-file': 'run/seed',
    };
    start('munge', '-F', '-f', ...Object.entries(files).map(([option, name]) => `--${option}=${at(name)}`));
    await until(() => existsSync(at('run/munge.sock')));
    start('slurmctld', '-D');
    start('slurmd', '-D');
    await until(() => slurm('sinfo', '--noheader', '--partition=main', '--format=%T') === 'idle');
  } catch (error) {
    const said = readFileSync(at('daemons.log'), 'utf8');
    await stop();
    throw new Error(`Slurm did not start:\n${said}`, { cause: error });
  }
  return { env, slurm, stop };
}
