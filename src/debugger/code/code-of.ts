import { isProgram } from '../../machine/input';
import type { Simulation } from '../../machine/simulation';
import type { PathMap } from '../../riscv/dwarf/source-files';
import type { Code } from './code';
import { programCode } from './program-code';
import { traceCode } from './trace-code';

export const codeOf = ({ input, emulator }: Simulation, pathMap: PathMap = {}): Code =>
  isProgram(input) ? programCode(input.elf, emulator!, pathMap) : traceCode(input);
