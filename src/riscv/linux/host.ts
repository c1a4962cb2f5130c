import { resolve } from 'node:path';
import { FileSystem } from './file-system';
import { Replies } from './journal';
import { inputPipe, outputPipe } from './open-file';
import { Sandbox } from './sandbox';

export interface HostOptions {
  /** All of the input. A function is called once, at the program's first read. */
  stdin?: Uint8Array | (() => Uint8Array);
  /** What the program's paths are relative to; by default, this process's working folder. It grants no access. */
  cwd?: string;
  readable?: readonly string[];
  /** These are readable too. */
  writable?: readonly string[];
  /** Called once for each write, however often that stretch of the program runs. */
  onOutput?: (descriptor: 1 | 2, bytes: Uint8Array) => void;
  /** Called once for each path that the program is denied. The program itself sees EACCES. */
  onRefusal?: (message: string) => void;
}

const KEPT_OUTPUT_BYTES = 16 * 2 ** 20;

/** The world outside a program. Several runs of one program may share it, and it then sees only one. */
export class Host {
  readonly replies = new Replies();
  readonly files: FileSystem;
  /** The instruction whose system call is being served. */
  caller = 0;
  private readonly output: { caller: number; bytes: Uint8Array }[] = [];
  private outputBytes = 0;

  constructor({ stdin, cwd = '.', readable = [], writable = [], onOutput, onRefusal }: HostOptions) {
    const standard = [
      inputPipe(stdin ?? new Uint8Array()),
      outputPipe('output', (bytes) => {
        if (this.outputBytes < KEPT_OUTPUT_BYTES) this.output.push({ caller: this.caller, bytes });
        this.outputBytes += bytes.length;
        onOutput?.(1, bytes);
      }),
      outputPipe('errors', (bytes) => onOutput?.(2, bytes)),
    ];
    this.files = new FileSystem(new Sandbox(readable, writable, onRefusal), standard, resolve(cwd));
  }

  /** Standard output, up to and including the call of that instruction. */
  printedBy(instruction: number): string {
    const writes = this.output.filter(({ caller }) => caller <= instruction);
    return Buffer.concat(writes.map(({ bytes }) => bytes)).toString();
  }
}
