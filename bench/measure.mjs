import { spawn } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';

const POLL_MS = 50;
const TICKS_PER_SECOND = 100;

function readProc(path) {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

function withDescendants(pid) {
  let threads = [];
  try {
    threads = readdirSync(`/proc/${pid}/task`);
  } catch {
    // It has ended, or this is not Linux.
  }
  const children = threads.flatMap(
    (thread) => readProc(`${pid}/task/${thread}/children`).match(/\d+/g) ?? [],
  );
  return [pid, ...children.flatMap(withDescendants)];
}

/**
 * Follows a process until it ends. `megabytes` (the peaks, summed) and `cpuSeconds` cover its child processes too;
 * they are sampled from /proc, and are 0 without it.
 */
export function watchUsage(child) {
  const usage = new Map();
  const poll = setInterval(() => {
    for (const pid of withDescendants(child.pid)) {
      const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(readProc(`${pid}/status`))?.[1]);
      const fields = readProc(`${pid}/stat`)
        .replace(/^.*\) /s, '')
        .split(' ');
      if (kilobytes) usage.set(pid, { kilobytes, ticks: Number(fields[11]) + Number(fields[12]) || 0 });
    }
  }, POLL_MS);
  const total = (key) => [...usage.values()].reduce((sum, entry) => sum + entry[key], 0);
  for (const event of ['close', 'error']) child.on(event, () => clearInterval(poll));
  return () => ({ cpuSeconds: total('ticks') / TICKS_PER_SECOND, megabytes: total('kilobytes') / 1024 });
}

/** Runs a command to its end. `seconds` is by the wall clock. */
export function measure(command, args) {
  const startedAt = performance.now();
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (data) => (output[stream] += data));
  const usage = watchUsage(child);

  return new Promise((resolve, reject) => {
    child.on('error', (error) => reject(new Error(`cannot run ${command}: ${error.message}`)));
    child.on('close', (status) => {
      if (status !== 0) return reject(new Error(`${command} ended with status ${status}:\n${output.stderr}`));
      resolve({
        stdout: output.stdout,
        seconds: (performance.now() - startedAt) / 1000,
        ...usage(),
      });
    });
  });
}
