/** Joins the accesses that a line lists to the micro-ops of its instruction. */
import { Kind, Limit } from '../../trace/record';
import { type Access, type Part, type Template, isAccess, operationOf, withoutAccess } from './step';

const TOO_MANY = `An instruction keeps at most ${Limit.MicroOpsPerInstruction} separate accesses; the rest are left out.`;

export const needsAccess = ({ operations, scatters, mayFail }: Template): boolean =>
  !scatters && !mayFail && operations.some(isAccess);

export function partsOf(
  template: Template,
  accesses: readonly Access[],
  line: number,
  warn: (warning: string) => void,
): Part[] {
  if (template.scatters && accesses.length > 0) {
    const parts = scatter(template, accesses, line);
    if (parts.length > Limit.MicroOpsPerInstruction) warn(TOO_MANY);
    return parts.slice(0, Limit.MicroOpsPerInstruction);
  }
  return template.operations.map((operation) => {
    if (!isAccess(operation)) return { operation, line, address: undefined, value: undefined };
    const isStore = operation.kind !== Kind.Load;
    const access = accesses.find((listed) => listed.isStore === isStore);
    if (access) return { operation, line, address: access.address, value: access.value };
    // A compare-and-swap that fails only reads.
    if (operation.kind === Kind.Atomic && accesses.length > 0)
      return { operation, line, address: accesses[0].address, value: undefined };
    return { operation: withoutAccess(operation), line, address: undefined, value: undefined };
  });
}

/** Adjacent elements become one access. */
function scatter({ operations: [operation] }: Template, accesses: readonly Access[], line: number): Part[] {
  const runs: (Access & { size: number })[] = [];
  for (const { isStore, address } of accesses) {
    const run = runs.at(-1);
    const extendsRun = run?.isStore === isStore && run.address + BigInt(run.size) === address;
    if (extendsRun && run.size + operation.size <= Limit.AccessBytes) run.size += operation.size;
    else runs.push({ isStore, address, size: operation.size });
  }
  return runs.map(({ isStore, address, size }) => ({
    operation: isStore
      ? operationOf(Kind.Store, { ...operation, size, destinations: [] })
      : operationOf(Kind.Load, { ...operation, size }),
    line,
    address,
  }));
}
