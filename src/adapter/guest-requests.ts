/** The requests behind the disassembly view and the memory view. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Guest } from '../debugger/code/guest';
import { inColumns } from '../debugger/code/listing-pages';
import type { Debugger } from '../debugger/debugger';
import { InputError } from '../trace/input-error';
import { hex } from '../trace/words';
import { parseAddress } from './address';
import type { Sources } from './sources';

const MOST_INSTRUCTIONS = 100_000;
const MOST_BYTES = 2 ** 24;

function guestOf({ code }: Debugger): Guest {
  if (!code.guest) throw new InputError('a trace has neither machine code nor memory to show');
  return code.guest;
}

function addressOf(reference: string, offset = 0): bigint {
  const address = parseAddress(String(reference));
  if (address === undefined) throw new InputError(`"${reference}" is not an address`);
  return address + BigInt(offset);
}

export function disassemble(
  target: Debugger,
  sources: Sources,
  { memoryReference, offset, instructionOffset = 0, instructionCount }: DebugProtocol.DisassembleArguments,
): DebugProtocol.DisassembleResponse['body'] {
  if (!(instructionCount >= 0 && Math.abs(instructionOffset) + instructionCount <= MOST_INSTRUCTIONS))
    throw new InputError(`a disassembly reaches over 0 to ${MOST_INSTRUCTIONS} instructions`);
  const listed = guestOf(target).instructions(
    addressOf(memoryReference, offset),
    instructionOffset,
    instructionCount,
  );
  const instructions = listed.map(
    ({ address, bits, length, text, symbol }): DebugProtocol.DisassembledInstruction => {
      // VS Code leaves out an instruction at -1.
      if (bits === undefined)
        return { address: address < 0 ? '-1' : hex(address), instruction: text, presentationHint: 'invalid' };
      const { site } = target.code.origin(address);
      const place = site?.file ? sources.toClient(site) : undefined;
      return {
        address: hex(address),
        instructionBytes: bits
          .toString(16)
          .padStart(2 * length, '0')
          .match(/../g)!
          .reverse()
          .join(' '),
        instruction: inColumns(text),
        symbol,
        location: place?.source,
        line: place?.line,
      };
    },
  );
  return { instructions };
}

/** The request names no frame, so memory is as it is before the focus. */
export function readMemory(
  target: Debugger,
  { memoryReference, offset, count }: DebugProtocol.ReadMemoryArguments,
): DebugProtocol.ReadMemoryResponse['body'] {
  const guest = guestOf(target);
  if (!(count >= 0 && count <= MOST_BYTES)) throw new InputError(`a read takes 0 to ${MOST_BYTES} bytes`);
  const address = BigInt.asUintN(64, addressOf(memoryReference, offset));
  const position = target.guestPosition(target.stop.roles[0]);
  const bytes = position === undefined ? undefined : guest.memory(position, address, count);
  if (!bytes) throw new InputError('the focus has left, and the memory before it is no longer known');
  return {
    address: hex(address),
    data: Buffer.from(bytes).toString('base64'),
    unreadableBytes: count - bytes.length,
  };
}
