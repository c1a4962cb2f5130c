import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger } from '../debugger/debugger';
import { byteRange } from '../debugger/inspector';
import { cellName, parseCell } from '../debugger/tables/entry';
import { InputError } from '../trace/input-error';
import { parseAddress } from './address';
import type { Scene } from './scene';
import { rangeId } from './triggers';

type Info = DebugProtocol.DataBreakpointInfoResponse['body'];

const WORD_BYTES = 8;

function infoOf(
  target: Debugger,
  scene: Scene | undefined,
  args: DebugProtocol.DataBreakpointInfoArguments,
  depth: number,
): Info {
  const { name, variablesReference, bytes } = args;
  const ofEntry = (text: string | undefined): Info | undefined => {
    const cell = text === undefined ? undefined : parseCell(target.inspector, text);
    return (
      cell && {
        dataId: cellName(cell),
        description: cellName(cell),
        accessTypes: ['write'],
        canPersist: true,
      }
    );
  };
  const ofRange = (address: bigint | undefined, size = bytes ?? WORD_BYTES): Info | undefined =>
    address === undefined
      ? undefined
      : {
          dataId: rangeId(address, size),
          description: byteRange(address, size),
          accessTypes: ['read', 'write', 'readWrite'],
          canPersist: true,
        };
  const named = variablesReference ? undefined : (ofRange(parseAddress(name)) ?? ofEntry(name));
  const row = named ? undefined : scene?.row(name, variablesReference, depth);
  const info = named ?? ofEntry(row?.expression) ?? ofRange(row?.address, bytes ?? row?.size);
  if (!info) throw new InputError("only an address or a table's entry can be watched");
  return info;
}

/** What a row, an expression or an address would watch. Where that is nothing, the reply says why. */
export function dataBreakpointInfo(...question: Parameters<typeof infoOf>): Info {
  try {
    return infoOf(...question);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { dataId: null, description: error.reason };
  }
}
