/** The Debug Console's own commands, and its completions. Anything else typed there is an expression. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger } from '../debugger/debugger';
import { explainWaiting } from '../debugger/explain/waiting';
import type { Destination } from '../debugger/motion/go-to';
import type { Role } from '../debugger/stop';
import { describeHotspot } from '../debugger/views/hotspots';
import { type Scope, evaluate, parseExpression } from '../language/expression';
import { FUNCTIONS } from '../language/operators';
import { parseQuantity } from '../machine/quantity';
import { NO_OP } from '../pipeline/operations';
import { InputError } from '../trace/input-error';

export interface ConsoleContext {
  readonly target: Debugger;
  /** The selected frame's. */
  readonly role?: Role;
  readonly explain: () => string[];
  readonly goTo: (destination: Destination) => void;
}

interface Command {
  readonly usage: string;
  readonly about: string;
  run(context: ConsoleContext, rest: string): string[];
}

const HOTSPOTS_LISTED = 10;
const MOST_COMPLETIONS = 200;

function destinationOf(text: string): Destination {
  const [, word = 'cycle', rest] = /^(?:(cycle|instruction|write)\s+)?(.*)$/is.exec(text)!;
  if (word.toLowerCase() === 'write') return { lastWrite: rest };
  const count = parseQuantity(rest);
  if (count === undefined)
    throw new InputError('write goto 5000, goto instruction 2M or goto write ssit[12]');
  return word.toLowerCase() === 'cycle' ? { cycle: count } : { instruction: count };
}

const COMMANDS: Record<string, Command> = {
  help: { usage: 'help', about: 'This text', run: () => help() },
  explain: {
    usage: 'explain',
    about: 'The explanation of this stop',
    run: ({ explain }) => explain(),
  },
  why: {
    usage: 'why [AGE]',
    about: "What holds up the selected frame's instruction, or the one of that age",
    run({ target, role }, age) {
      const op = age ? target.inspector.withAge(parseQuantity(age)) : (role?.op ?? NO_OP);
      if (op === NO_OP) throw new InputError('that instruction is not in flight');
      return explainWaiting(target.inspector, op).flatMap(({ op, state, notes }) => [
        [target.inspector.name(op), target.inspector.where(op), state].filter(Boolean).join('  '),
        ...target.spellOut(notes).map((note) => `  ${note}`),
      ]);
    },
  },
  hotspots: {
    usage: 'hotspots',
    about: 'Where the most cycles have been lost so far',
    run({ target: { hotspots, inspector } }) {
      const costliest = hotspots
        .ranked()
        .slice(0, HOTSPOTS_LISTED)
        .map((one) => describeHotspot(inspector, one));
      return costliest.length > 0
        ? costliest.map(({ name, loss }) => `${name}: ${loss}`)
        : ['Nothing has misspeculated yet.'];
    },
  },
  goto: {
    usage: 'goto [instruction] N',
    about: "Travel to a cycle or an instruction; goto write ssit[12] travels to an entry's last write",
    run({ goTo }, rest) {
      goTo(destinationOf(rest));
      return [];
    },
  },
};

const NAMES: [string, string][] = [
  ['cycle, retired', 'Since the start'],
  ['stats.violations', 'Any counter; stats lists them'],
  ['pc, address, stage, age', "Of the selected frame's instruction"],
  ['load.address, store.pc', 'Of the operations of an event'],
  ['ssit[12].ssid', "A field of a predictor's table"],
  ['a0, sp, main', "A program's registers and symbols"],
  ['lsq(12)', 'The queue entries of line 12'],
];

function help(): string[] {
  const commands = Object.values(COMMANDS).map(({ usage, about }) => [usage, about]);
  const width = Math.max(...[...commands, ...NAMES].map(([left]) => left.length));
  const table = (rows: string[][]): string[] =>
    rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
  return [
    'Commands',
    ...table(commands),
    `Expressions have the operators of C and ${[...FUNCTIONS.keys()].join(', ')}, and change nothing`,
    ...table(NAMES),
  ];
}

/** None if the text is no command. */
export function runCommand(context: ConsoleContext, text: string): string | undefined {
  const [, word = '', rest] = /^\s*([a-z]+)(?:\s+(\w.*?))?\s*$/is.exec(text) ?? [];
  const name = word.toLowerCase();
  return Object.hasOwn(COMMANDS, name) ? COMMANDS[name].run(context, rest ?? '').join('\n') : undefined;
}

function membersOf(owner: string, scope: Scope): Scope | undefined {
  try {
    const value = evaluate(parseExpression(owner), scope);
    return typeof value === 'object' ? value : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** For the word that ends `typed`. Only names that have a value here are offered. */
export function completionsFor(typed: string, scope: Scope): DebugProtocol.CompletionItem[] {
  const [, owner, word] = /(?:([a-z_]\w*(?:\.\w+|\[[^\]]*\])*)\.)?(\w*)$/i.exec(typed)! as (
    string | undefined
  )[];
  const within = owner === undefined ? scope : membersOf(owner, scope);
  const fits = (label: string): boolean =>
    !/^\d/.test(label) && label.toLowerCase().startsWith(word!.toLowerCase());
  const items: DebugProtocol.CompletionItem[] = [];
  if (typed.trim() === word) {
    for (const [label, { about }] of Object.entries(COMMANDS))
      if (fits(label)) items.push({ label, type: 'keyword', detail: about });
  }
  for (const label of new Set(within?.keys())) {
    const value = fits(label) && items.length < MOST_COMPLETIONS ? within!.get(label) : undefined;
    if (value !== undefined)
      items.push({ label, type: typeof value === 'object' ? 'module' : owner ? 'field' : 'variable' });
  }
  if (owner === undefined)
    for (const label of FUNCTIONS.keys()) if (fits(label)) items.push({ label, type: 'function' });
  return items;
}
