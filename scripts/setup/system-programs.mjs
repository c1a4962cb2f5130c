import { SetupError, findProgram, runQuietly } from './processes.mjs';

/** The programs that a Debian package stands for; any one of them will do. */
const PROGRAMS = {
  chromium: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
  clang: ['clang'],
  'g++': ['g++', 'c++'],
  'g++-riscv64-linux-gnu': ['riscv64-linux-gnu-g++'],
  'gcc-riscv64-linux-gnu': ['riscv64-linux-gnu-gcc'],
  make: ['make'],
  python3: ['python3'],
  'qemu-user': ['qemu-riscv64'],
  ripgrep: ['rg'],
  'xz-utils': ['xz'],
  zstd: ['zstd'],
};

/** Packages without a program, which apt only recommends. */
const COMPANIONS = { 'gcc-riscv64-linux-gnu': ['libc6-dev-riscv64-cross'] };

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
  runQuietly('apt-get', ['install', '--yes', '--no-install-recommends', ...packages], { env });
}
