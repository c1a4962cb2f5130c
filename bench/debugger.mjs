// The debug adapter deep in a long trace, as a client sees it.
import { spawn } from 'node:child_process';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { measure, watchUsage } from './measure.mjs';

const INSTRUCTIONS = '20000000';
const TRIES = 20;
const RUNS = 3;
const TIMELINE_ROWS = 256;

class Adapter extends DebugClient {
  constructor(misspec) {
    super('node', misspec, 'misspec');
    this.defaultTimeout = 3_600_000;
    this.process = spawn(process.execPath, [misspec, 'dap'], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.usage = watchUsage(this.process);
    this.connect(this.process.stdout, this.process.stdin);
  }

  async ask(command, args = {}) {
    return (await this.send(command, { threadId: 1, ...args })).body;
  }

  /** Until the stop's frames have come. */
  async go(command, args) {
    const [{ body }] = await Promise.all([this.waitForEvent('stopped'), this.ask(command, args)]);
    await this.ask('stackTrace');
    return body;
  }
}

async function timed(work) {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

/** `prepare` is not timed. */
async function report(name, work, prepare = () => {}) {
  const times = [];
  for (let attempt = 0; attempt < TRIES; attempt++) {
    await prepare(attempt);
    times.push(await timed(() => work(attempt)));
  }
  const [median, worst] = [TRIES >> 1, TRIES - 1].map((rank) =>
    times.sort((one, other) => one - other)[rank].toFixed(0),
  );
  console.log(`  ${name.padEnd(44)}${median.padStart(5)} ms, at worst ${worst.padStart(4)} ms`);
}

/** One of each kind, none of which is ever hit. The conditions are worked out at each violation and misprediction. */
async function arm(adapter) {
  const filterOptions = ['violation', 'branch-misprediction'].map((filterId) => ({
    filterId,
    condition: 'pc == 2',
  }));
  await adapter.ask('setExceptionBreakpoints', { filters: [], filterOptions });
  await adapter.ask('setFunctionBreakpoints', {
    breakpoints: [{ name: '0x2' }, { name: 'store-sets.merge', condition: 'pc == 2' }],
  });
  await adapter.ask('setDataBreakpoints', {
    breakpoints: [
      { dataId: '0x2:2', accessType: 'readWrite' },
      { dataId: 'ssit[1]', condition: 'cycle == 0' },
    ],
  });
}

async function continueToTheEnd(adapter, launch, setBreakpoints) {
  await adapter.ask('initialize', { adapterID: 'misspec' });
  await adapter.ask('launch', launch);
  await setBreakpoints(adapter);
  const { reason } = await adapter.go('configurationDone');
  if (reason !== 'end') throw new Error(`the run stopped early, for a ${reason}`);
}

const LOCKSTEP_INSTRUCTIONS = '3000000';

/** The machines never diverge, so every misspeculation of each is looked up on the other, and none stops. */
export async function lockstep(misspec, { trace: program }) {
  const max = LOCKSTEP_INSTRUCTIONS;
  console.log(`\nContinue in lockstep, over ${Number(max).toLocaleString('en')} instructions`);
  const plain = await measure(process.execPath, [misspec, 'run', program, '--max', max]);
  for (const filters of [[], ['divergence', 'gap']]) {
    const adapter = new Adapter(misspec);
    try {
      const milliseconds = await timed(() =>
        continueToTheEnd(adapter, { program, max, compare: {} }, () =>
          adapter.ask('setExceptionBreakpoints', { filters }),
        ),
      );
      const times = (milliseconds / 1000 / plain.seconds).toFixed(1);
      const peak = adapter.usage().megabytes.toFixed(0);
      console.log(
        `  With ${filters.length > 0 ? 'both' : 'none'} of its stops: ${times} times as long as run, ${peak} MB.`,
      );
    } finally {
      adapter.process.kill();
    }
  }
}

export async function debuggerDeepInARun(misspec, { trace, max = INSTRUCTIONS }) {
  console.log(
    `\nThe debugger, ${Number(max).toLocaleString('en')} instructions in: the median of ${TRIES} tries`,
  );
  let plain, adapter;
  try {
    const ratios = [];
    while (ratios.length < RUNS) {
      adapter?.process.kill();
      plain = await measure(process.execPath, [misspec, 'run', trace, '--max', max]);
      adapter = new Adapter(misspec);
      const milliseconds = await timed(() => continueToTheEnd(adapter, { program: trace, max }, arm));
      ratios.push((1000 * plain.seconds) / milliseconds);
    }
    const shown = ratios.sort((one, other) => one - other).map((ratio) => ratio.toFixed(2));
    console.log(
      `  Continue with breakpoints armed runs at ${shown[RUNS >> 1]} of the rate of run (${RUNS} pairs: ${shown.join(', ')}).`,
    );

    const { cycle: end } = await adapter.ask('misspec/position');
    // Steps of the golden ratio spread evenly over the run, and each is far from the one before.
    const spot = (attempt) => Math.floor(end * ((attempt * 0.618034 + 0.3) % 1));
    const stepBack = () => adapter.go('stepBack');
    await report('Step back, from where Continue stopped', stepBack, async (attempt) => {
      if (attempt === 0) return;
      await adapter.go('misspec/goTo', { cycle: Math.floor(end * (0.99 - attempt / 2000)) });
      await adapter.go('continue');
    });
    await report('Step back, again', stepBack);
    await report('Jump to an earlier cycle', (attempt) =>
      adapter.go('misspec/goTo', { cycle: spot(attempt) }),
    );
    await report('Step back, after a jump', stepBack, (attempt) =>
      adapter.go('misspec/goTo', { cycle: spot(attempt + TRIES) }),
    );
    const rows = (await adapter.ask('misspec/timelineOverview')).samples.at(-1).rows;
    const window = (first) => adapter.ask('misspec/timelineRows', { first, count: TIMELINE_ROWS });
    await report(`${TIMELINE_ROWS} rows of the timeline, anywhere`, (attempt) =>
      window(Math.floor((spot(attempt + 2 * TRIES) / end) * rows)),
    );
    await report(
      `The next ${TIMELINE_ROWS} rows`,
      (attempt) => window((rows >> 1) + (attempt + 1) * TIMELINE_ROWS),
      (attempt) => attempt === 0 && window(rows >> 1),
    );
    console.log(
      `  The adapter's peak is ${adapter.usage().megabytes.toFixed(0)} MB, and that of run ${plain.megabytes.toFixed(0)} MB.`,
    );
  } finally {
    adapter?.process.kill();
  }
}
