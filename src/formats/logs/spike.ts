/** Spike's commit log. Everything but addresses and values comes from the instruction's bits. */
import { Kind, isControl } from '../../trace/record';
import type { Format } from '../format';
import { needsAccess, partsOf } from './accesses';
import { describeRiscvWord } from './isa/riscv-word';
import { type Entry, LOG_FIT, LogDecoder, textOf } from './log-decoder';
import { Memo } from './memo';
import type { Access, Template } from './step';

/** Not anchored, since a prompt or the program's output may come first. Only a commit line has the privilege. */
const LINE = /(?:core +(\d+): (\d )?|(\d ))(0x[\da-f]{8,16}) \(0x([\da-f]+)\)/;
const SIGNATURE = /^(?:\(spike\) |: )?(?:core +\d+: (?:\d )?|\d )0x[\da-f]{8,16} \(0x[\da-f]+\)/m;
const EFFECT = / (?:mem (0x[\da-f]+)(?: (0x[\da-f]+))?|[xf] ?\d+ +(0x[\da-f]+)|e(\d+) m)/g;

const RECORD = 'record it with "spike --log-commits"';

export const spike: Format = {
  name: 'Spike',
  isText: false,
  hasCpus: true,
  probe: (head) => ({ fit: SIGNATURE.test(textOf(head)) ? LOG_FIT : 0 }),
  createDecoder: (file, _, options) => new SpikeDecoder(file, options),
};

interface Line extends Entry {
  isCommit: boolean;
  namesCpu: boolean;
  pc: string;
  bits: string;
  effects: string;
}

const xlenOf = ({ pc }: Line): 32 | 64 => (pc.length > '0x12345678'.length ? 64 : 32);

class SpikeDecoder extends LogDecoder<Line> {
  private readonly templates = new Memo<Template>();
  private xlen: 32 | 64 = 64;
  /** An old commit line names no core, but follows the `-l` line that does. */
  private latestCpu = '0';
  private hasLoadAddresses = false;

  protected parse(text: string, line: number): Line | undefined {
    const match = LINE.exec(text);
    if (!match) return undefined;
    const [whole, core, privilege, lonePrivilege, pc, bits] = match;
    this.latestCpu = core ?? this.latestCpu;
    return {
      cpu: this.latestCpu,
      line,
      isCommit: (privilege ?? lonePrivilege) !== undefined,
      namesCpu: core !== undefined,
      pc,
      bits,
      effects: text.slice(match.index + whole.length),
    };
  }

  protected begin(sample: readonly Line[]): number {
    const commit = sample.find(({ isCommit }) => isCommit);
    if (!commit) this.refuse(`this Spike log has no data addresses, as with -l or -d alone; ${RECORD}`);
    this.xlen = xlenOf(commit);
    if (!sample.some(({ namesCpu }) => namesCpu))
      this.warn('This Spike log names no cores: all its lines are taken to be from one.');
    return 1;
  }

  protected isWhole(entry: Line): boolean {
    if (!entry.isCommit) return true;
    // Every field ends in a number, which has the width of a register unless it is a store's data.
    const [, name, digits] = /(\S+) +0x([\da-f]+) *$/.exec(entry.effects) ?? [];
    const template = this.templateOf(entry);
    const [{ kind, size }] = template.operations;
    if (entry.effects.trim() === '') return !needsAccess(template);
    if (digits === undefined || digits.length < (name.startsWith('0x') ? 2 * size : this.xlen / 4))
      return false;
    return !needsAccess(template) || (kind === Kind.Load ? name === 'mem' : name.startsWith('0x'));
  }

  protected read(entry: Line): void {
    if (!entry.isCommit) return;
    const { line } = entry;
    if (xlenOf(entry) !== this.xlen)
      this.refuse(
        `this is not the log of one run: an RV${xlenOf(entry)} line follows RV${this.xlen} lines`,
        line,
      );
    const accesses: Access[] = [];
    let result: bigint | undefined;
    let elementBits = 0;
    for (let match; (match = EFFECT.exec(entry.effects));) {
      const [, address, data, register, element] = match;
      if (register) result ??= BigInt(register);
      else if (element) elementBits = Number(element);
      else
        accesses.push({ isStore: !!data, address: BigInt(address), value: data ? BigInt(data) : undefined });
    }
    const template = this.templateOf(entry, elementBits);
    if (accesses.length === 0 && needsAccess(template)) this.refuseWithoutAddress(line);
    const parts = partsOf(template, accesses, line, this.warn);
    const { kind, destinations } = parts[0].operation;
    this.hasLoadAddresses ||= kind === Kind.Load;
    const hasResult = destinations.length > 0 && (kind <= Kind.Load || isControl(kind));
    if (hasResult && !template.scatters) parts[0].value = result;
    this.emit({ template, pc: BigInt(entry.pc), parts, next: undefined });
  }

  private templateOf({ bits }: Line, elementBits = 0): Template {
    return this.templates.get(elementBits ? `${bits} ${elementBits}` : bits, () =>
      describeRiscvWord(parseInt(bits.slice(-8), 16), this.xlen, elementBits / 8),
    );
  }

  private refuseWithoutAddress(line: number): never {
    if (this.hasLoadAddresses) this.refuse('the Spike log is damaged: this access has no "mem" field', line);
    this.refuse(`this Spike log has no data addresses; ${RECORD}, using a Spike from 2020 or later`, line);
  }
}
