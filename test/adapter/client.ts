import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { onTestFinished } from 'vitest';

export const MISSPEC = join(import.meta.dirname, '../../dist/misspec.js');

/** A file in a folder that goes away with the test. */
export function scratchFile(name, content) {
  const folder = mkdtempSync(join(tmpdir(), 'misspec-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** What `misspec run --json` prints. */
export const runJson = (...args) =>
  JSON.parse(
    execFileSync(process.execPath, [MISSPEC, 'run', '--json', ...args], { encoding: 'utf8', stdio: 'pipe' }),
  );

/** For transcripts, which should not change with the machine's latencies. */
export const withoutCycles = (text) =>
  text.replace(/([Cc]ycle) \d+(,\d{3})*/g, '$1 N').replace(/\d+(,\d{3})* cycles?/g, 'N cycles');

/** A client of a real `misspec dap` process. */
export class Client extends DebugClient {
  output = '';
  /** The same, by category. */
  printed = { stdout: '', stderr: '', console: '', important: '' };
  program;
  capabilities;
  /** Replies and events by name, in the order in which they came. */
  messages = [];
  adapter = spawn(process.execPath, [MISSPEC, 'dap'], { stdio: ['pipe', 'pipe', 'inherit'] });

  constructor() {
    super('node', MISSPEC, 'misspec');
    this.defaultTimeout = 50_000;
    this.adapter.stdout.on('data', (data) => {
      for (const [, name] of String(data).matchAll(/"(?:event|command)":"([\w/]+)"/g))
        this.messages.push(name);
    });
    this.connect(this.adapter.stdout, this.adapter.stdin);
    this.on('output', ({ body }) => {
      this.output += body.output;
      this.printed[body.category] += body.output;
    });
    onTestFinished(() => void this.adapter.kill());
  }

  async ask(command, args = {}) {
    return (await this.send(command, { threadId: 1, ...args })).body;
  }

  /** Launches, and leaves the breakpoints to be set before `go('configurationDone')`. */
  async prepare(launch, filters = ['violation']) {
    this.capabilities = await this.ask('initialize', {
      adapterID: 'misspec',
      linesStartAt1: true,
      pathFormat: 'path',
      supportsProgressReporting: true,
    });
    this.program = launch.program;
    await this.ask('launch', launch);
    await this.ask('setExceptionBreakpoints', { filters });
    return this;
  }

  /** Sends a request that sets the machine going, and returns the stop with its frames. */
  async go(command, args = {}) {
    const [{ body }] = await Promise.all([this.waitForEvent('stopped'), this.ask(command, args)]);
    const { stackFrames } = await this.ask('stackTrace');
    return { ...body, frames: stackFrames, stack: stackFrames.map(({ name, line }) => `${line}: ${name}`) };
  }

  async value(expression, frameId = 1) {
    return (await this.ask('evaluate', { expression, frameId })).result;
  }

  async explanation() {
    return (await this.ask('exceptionInfo')).description;
  }

  async number(expression) {
    return Number(await this.value(expression));
  }

  /** Every stop from here up to the last, each with what `read` finds there. The last is left out. */
  async stopsUntilTheEnd(read = async (stop) => stop) {
    const found = [];
    let stop = await this.go(this.messages.includes('configurationDone') ? 'continue' : 'configurationDone');
    for (; stop.reason !== 'end'; stop = await this.go('continue')) found.push(await read(stop));
    return found;
  }

  async counters() {
    const { variablesReference } = await this.ask('evaluate', { expression: 'stats' });
    const { variables } = await this.ask('variables', { variablesReference });
    const counts = variables.filter(({ name }) => name !== 'ipc');
    return Object.fromEntries(counts.map(({ name, value }) => [name, Number(value)]));
  }

  /** Variables as indented text, with the rows that start open, and those named in `open`, opened. */
  async tree(variablesReference, open = [], indent = '') {
    const lines = [];
    for (const row of (await this.ask('variables', { variablesReference })).variables) {
      lines.push(`${indent}${row.name}  ${row.value}`.trimEnd());
      if (row.misspec.expanded || open.includes(row.name))
        lines.push(await this.tree(row.variablesReference, open, `${indent}  `));
    }
    return lines.join('\n');
  }

  async view(view, ...open) {
    return this.tree((await this.ask('misspec/view', { view })).variablesReference, open);
  }

  /** The debug hover of a line. */
  async hover(line) {
    const { result, variablesReference } = await this.ask('evaluate', {
      expression: `lsq(${line})`,
      context: 'hover',
    });
    return variablesReference ? `${result}\n${await this.tree(variablesReference, [], '  ')}` : result;
  }

  async breakIn(source, ...breakpoints) {
    return (await this.ask('setBreakpoints', { source, breakpoints })).breakpoints;
  }

  breakOnLines(...breakpoints) {
    return this.breakIn({ path: this.program }, ...breakpoints);
  }

  /** The line of a page that a frame points at. */
  async lineOf({ source, line }) {
    return (await this.ask('source', { source })).content.split('\n')[line - 1];
  }

  /** The variables of a frame's Registers scope. */
  async registers(frameId = 1) {
    const { scopes } = await this.ask('scopes', { frameId });
    const { variablesReference } = scopes.find(({ name }) => name === 'Registers');
    return (await this.ask('variables', { variablesReference })).variables;
  }

  async breakOnNames(...breakpoints) {
    return (await this.ask('setFunctionBreakpoints', { breakpoints })).breakpoints;
  }
}

export const debugText = (text, launch = {}, filters = undefined) =>
  new Client().prepare({ program: scratchFile('test.mtrace', text), ...launch }, filters);
