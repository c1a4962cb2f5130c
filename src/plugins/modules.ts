/** Runs a plugin's files. Each load reads them anew, so that a restart picks up edits. */
import { Console } from 'node:console';
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { Writable } from 'node:stream';
import { compileFunction } from 'node:vm';
import { readText } from '../formats/read-file';
import { workerScript } from '../formats/worker-source';
import { InputError } from '../trace/input-error';
import * as api from './api';
import type * as Compiler from './compiler';

/** Plain values, which V8 treats as constants; the module's own members are getters. */
const API = Object.freeze({ ...api });
const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname', 'console'];

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() === true;

/** TypeScript lets `./table.js` mean `./table.ts`. */
const candidatesFor = (path: string): string[] => [
  path,
  path.replace(/\.([cm]?)js$/, '.$1ts'),
  ...['.ts', '.js'].flatMap((ending) => [`${path}${ending}`, join(path, `index${ending}`)]),
];

const readSource = (file: string): string => readText(file, 'the plugin').replace(/\r\n?/g, '\n');

function compiled(file: string): (...parameters: unknown[]) => void {
  const source = readSource(file);
  const script = workerScript('plugin-compiler.js');
  const { compile } = createRequire(script)(script) as typeof Compiler;
  try {
    const code = compile(source, /\.[cm]?ts$/i.test(file));
    return compileFunction(code, PARAMETERS, { filename: file }) as () => void;
  } catch (error) {
    // The compiler gives a place. V8 finds a few faults more, and starts its stack with their line.
    const { message, stack = '', loc } = error as Error & { loc?: { line: number; column: number } };
    const line = loc?.line ?? (Number(/^.*:(\d+)\n/.exec(stack)?.[1]) || undefined);
    throw new InputError(message.replace(/ \(\d+:\d+\)$/, ''), { file, line, column: loc?.column });
  }
}

/** Takes what a plugin writes to its `console`. Standard output may carry results, or a protocol. */
export type Log = (text: string) => void;

/** A plugin's file, and those that it imports by a path. */
export class Modules {
  private readonly loaded = new Map<string, { exports: unknown }>();
  private readonly others = new Set<string>();
  private readonly console: Console;

  constructor(log: Log) {
    const write = (text: Buffer, _encoding: string, done: () => void): void => (log(text.toString()), done());
    this.console = new Console(new Writable({ write }));
  }

  get files(): string[] {
    return [...this.loaded.keys()];
  }

  /** With the JSON files and the packages' files that were imported. */
  get sources(): string[] {
    return [...this.files, ...this.others];
  }

  /** Gives what the file exports. */
  run(file: string): unknown {
    const known = this.loaded.get(file);
    if (known) return known.exports;
    const module = { exports: {} };
    this.loaded.set(file, module);
    const load = (name: string): unknown => this.import(name, file);
    compiled(file)(module.exports, load, module, file, dirname(file), this.console);
    return module.exports;
  }

  private import(name: string, from: string): unknown {
    if (name === 'misspec') return API;
    if (!name.startsWith('.') && !isAbsolute(name)) return this.importPackage(name, from);
    const file = candidatesFor(resolve(dirname(from), name)).find(isFile);
    if (!file) throw new Error(`there is no file "${name}" to import`);
    if (!file.endsWith('.json')) return this.run(file);
    this.others.add(file);
    return JSON.parse(readSource(file));
  }

  private importPackage(name: string, from: string): unknown {
    const require = createRequire(from);
    const exported: unknown = require(name);
    const note = (module: NodeJS.Module | undefined): void => {
      if (!module || this.others.has(module.filename)) return;
      this.others.add(module.filename);
      module.children.forEach(note);
    };
    note(require.cache[require.resolve(name)]);
    return exported;
  }
}
