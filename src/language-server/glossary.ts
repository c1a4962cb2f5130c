/** Each keyword's form, and its meaning in Markdown. */
export type Glossary = Readonly<Record<string, readonly [form: string, meaning: string]>>;

const computing = (name: string, what: string): [string, string] => [
  `${name} r1 <- r2, r3`,
  `${what}. Destinations come before \`<-\` and sources after it. It takes \`latency.${name}\` cycles.`,
];

export const OPERATION_GLOSSARY: Glossary = {
  load: [
    'load r1 <- [ADDRESS]:SIZE via r2 = VALUE',
    'Reads memory. Only the address is required; the size is 8 bytes if left out.',
  ],
  store: [
    'store [ADDRESS]:SIZE via r1 <- r2 = VALUE',
    'Writes memory. The registers after `via` make the address, and those after `<-` hold the data.',
  ],
  alu: computing('alu', 'An integer operation'),
  mul: computing('mul', 'An integer multiply'),
  div: computing('div', 'An integer divide'),
  branch: [
    'branch r1 -> TARGET taken',
    'A conditional branch. It must state its outcome: `taken`, `taken if C` or `not taken`.',
  ],
  jump: ['jump r1 -> TARGET', 'A transfer that is always taken. It is indirect if it reads a register.'],
  call: [
    'call -> TARGET writes ra',
    'A call, which pushes the return stack. It is indirect if it reads a register.',
  ],
  return: ['return ra -> TARGET', 'A return, which the return stack predicts.'],
  atomic: [
    'atomic r1 <- [ADDRESS]:SIZE via r2 <- r3 = VALUE',
    'Reads and writes memory in one step. The value is what it wrote.',
  ],
  fence: ['fence', 'Orders the accesses after it behind those before it.'],
  snoop: [
    'snoop [ADDRESS]:SIZE = VALUE after CYCLES',
    "Another core's write, within one 64-byte line. It is no instruction, and has no PC.",
  ],
  nop: ['nop', 'Takes its place in the pipeline, and does nothing.'],
  fadd: computing('fadd', 'A floating-point add'),
  fmove: computing('fmove', 'A floating-point move or sign injection'),
  fmul: computing('fmul', 'A floating-point multiply'),
  fmadd: computing('fmadd', 'A fused multiply-add'),
  fdiv: computing('fdiv', 'A floating-point divide'),
  fsqrt: computing('fsqrt', 'A floating-point square root'),
};

export const DIRECTIVE_GLOSSARY: Glossary = {
  repeat: [
    'repeat COUNT as i { … }',
    'Repeats its lines, which keep their PCs. With `as i`, `i` counts from 0.',
  ],
  wrong: [
    'wrong { … }',
    'The lines that are fetched when the control transfer just before them is mispredicted. They never retire.',
  ],
  expect: [
    'expect CONDITION',
    'A condition on the finished run. It can name counters, tables, labelled instructions as in `ld.replays`, and another machine as in `on.blind.cycles`.',
  ],
  use: ['use ID, …', 'Chooses mechanisms or presets. The command line and launch.json override it.'],
  set: ['set KEY=VALUE …', 'Changes settings of the machine. The command line and launch.json override it.'],
  memory: ['memory [ADDRESS]:SIZE = VALUE', 'Initial memory contents.'],
  table: ['table NAME[ROW].FIELD = VALUE', "Initial contents of one of the machine's tables."],
};

export const CLAUSE_GLOSSARY: Glossary = {
  via: ['via r1, r2', 'The registers that make the address. The access waits for them.'],
  taken: ['taken', 'The branch goes to its target.'],
  'not taken': ['not taken', 'The branch falls through.'],
  if: ['taken if CONDITION', 'The branch is taken in the iterations in which the condition holds.'],
  after: ['after CYCLES', 'The snoop arrives so many cycles after the operation before it completes.'],
  as: ['repeat COUNT as i', 'Names the loop variable, which counts from 0.'],
  miss: [
    'miss',
    'The access misses the cache. Unless the machine models its caches, every other access hits.',
  ],
  mispredict: ['mispredict', 'The control transfer is mispredicted.'],
  latency: ['latency CYCLES', "The operation takes 1 to 65,535 cycles, in place of the machine's latency."],
  writes: ['writes r1, r2', 'The destinations of a store or a control transfer.'],
  direct: ['direct', 'The target is part of the instruction, although that reads a register.'],
  indirect: ['indirect', 'The target comes from a register, and must be predicted.'],
  serial: ['serial', 'The operation runs alone, like a system call or an access to a control register.'],
  length: ['length BYTES', 'The instruction is 1 to 15 bytes long, or 0 for unknown. The default is 4.'],
};

export const FUNCTION_GLOSSARY: Glossary = {
  abs: ['abs(x)', 'The magnitude of a number.'],
  floor: ['floor(x)', 'Rounds down. `/` gives a fraction, so an operand needs `floor(i / 2)`.'],
  min: ['min(x, y)', 'The lesser of two numbers.'],
  max: ['max(x, y)', 'The greater of two numbers.'],
};

/** What an `expect` line can name besides counters, tables and labels. */
export const SCOPE_GLOSSARY: Glossary = {
  on: [
    'on.blind.cycles\non["store-sets rob=64"].violations',
    'The same trace on another machine: this one, with the given mechanisms and settings on top.',
  ],
  stats: ['stats.violations', 'The counters, which also go by their bare names.'],
};
