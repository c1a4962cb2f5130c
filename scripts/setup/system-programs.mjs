import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { SetupError, findProgram, runQuietly } from './processes.mjs';

/** The programs that a Debian package stands for; any one of them will do. */
const PROGRAMS = {
  chromium: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
  clang: ['clang'],
  'g++': ['g++', 'c++'],
  'g++-riscv64-linux-gnu': ['riscv64-linux-gnu-g++'],
  'gcc-riscv64-linux-gnu': ['riscv64-linux-gnu-gcc'],
  make: ['make'],
  munge: ['munged'],
  python3: ['python3'],
  'qemu-user': ['qemu-riscv64'],
  ripgrep: ['rg'],
  'slurm-client': ['sbatch'],
  slurmctld: ['slurmctld'],
  slurmd: ['slurmd'],
  'xz-utils': ['xz'],
  zstd: ['zstd'],
};

/** Packages without a program, which apt only recommends. */
const COMPANIONS = { 'gcc-riscv64-linux-gnu': ['libc6-dev-riscv64-cross'] };

/** Packages that bring a system service of their own name. The tests start their own daemons. */
const SERVICES = ['munge', 'slurmctld', 'slurmd'];

/** Debian's packages ask this script before they start a service. */
const POLICY = '/usr/sbin/policy-rc.d';

/** Keeps the services from starting, now and at the next boot. A policy that is there already stands. */
function withoutStarting(services, install) {
  const setsPolicy = services.length > 0 && !existsSync(POLICY);
  if (setsPolicy) writeFileSync(POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    install();
  } finally {
    if (setsPolicy) rmSync(POLICY);
  }
  if (services.length > 0 && existsSync('/run/systemd/system'))
    runQuietly('systemctl', ['disable', ...services]);
}

export const programOf = (debianPackage) => findProgram(...PROGRAMS[debianPackage]);

/** As root on a system with apt-get, installs the packages that are missing. Otherwise throws, naming them. */
export function requirePrograms(...debianPackages) {
  const missing = debianPackages.filter((name) => !programOf(name));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) {
    const programs = missing.map((name) => PROGRAMS[name][0]).join(', ');
    throw new SetupError(`not on PATH: ${programs} (on Debian: sudo apt-get install ${missing.join(' ')})`);
  }
  console.error(`Installing with apt-get: ${missing.join(', ')}…`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  runQuietly('apt-get', ['update'], { env });
  const packages = missing.flatMap((name) => [name, ...(COMPANIONS[name] ?? [])]);
  withoutStarting(
    missing.filter((name) => SERVICES.includes(name)),
    () => runQuietly('apt-get', ['install', '--yes', '--no-install-recommends', ...packages], { env }),
  );
}
