import { FLOAT_NAMES, INTEGER_NAMES } from '../../riscv/disassemble';
import { hex } from '../../trace/words';
import { type Guest, floatOf } from '../code/guest';
import type { Row } from './row';

/** As they are before the instruction at `position`. */
export function registersView(guest: Guest, position: number | undefined): Row[] {
  const registers = position === undefined ? undefined : guest.registers(position);
  if (!registers)
    return [{ name: 'Not known', value: 'this instruction has left, and its registers with it' }];
  const { x, f, fcsr } = registers;
  const floats = (): Row[] => [
    ...FLOAT_NAMES.map((name, index) => ({
      name,
      value: Object.is(floatOf(f[index]), -0) ? '-0' : String(floatOf(f[index])),
      expression: name,
      type: `f${index}, ${hex(f[index])}`,
    })),
    { name: 'fcsr', value: hex(fcsr), expression: 'fcsr' },
  ];
  const integers = INTEGER_NAMES.map((name, index) => ({
    name,
    value: hex(x[index]),
    expression: name,
    type: [`x${index}`, BigInt.asIntN(64, x[index]), guest.symbolAt(x[index]) ?? []].flat().join(', '),
    address: x[index],
  }));
  return [...integers.slice(1), { name: 'Floating point', value: '', children: floats }];
}
