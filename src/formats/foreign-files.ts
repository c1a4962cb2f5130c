import { compressionOf } from '../trace/decompress';
import type { Head } from './format';
import { gem5Exec } from './logs/gem5/format';
import { LOG_FIT, textOf } from './logs/log-decoder';
import { logFormatOf } from './timeline/log-format';

const UNPACK = 'unpack it, and open the trace itself';
const RECOMPRESS = 'unpack it, or compress it with gzip, xz or zstd';
const READABLE =
  'Misspec reads .mtrace, ChampSim, CBP-2025 and CVP-1 traces, and Spike, gem5 Exec and QEMU execlog logs';

/* eslint-disable no-control-regex */
/** Files that people take for traces. Each pattern is matched against the first bytes, as Latin-1. */
const SIGNATURES: [RegExp, string][] = [
  [/^[^]{257}ustar(\x0000| {2}\x00)/, `this is a tar archive; ${UNPACK}`],
  [/^PK(\x03\x04|\x05\x06)/, `this is a zip archive; ${UNPACK}`],
  [/^7z\xbc\xaf\x27\x1c/, `this is a 7-Zip archive; ${UNPACK}`],
  [/^Rar!\x1a\x07/, `this is a RAR archive; ${UNPACK}`],
  [/^BZh[1-9](1AY&SY|\x17rE8P)/, `this is compressed with bzip2; ${RECOMPRESS}`],
  [/^\x04\x22\x4d\x18/, `this is compressed with LZ4; ${RECOMPRESS}`],
  [/^LZIP\x01/, `this is compressed with lzip; ${RECOMPRESS}`],
  [/^\x5d\x00\x00[^]\x00\xff{8}/, `this is compressed with LZMA; ${RECOMPRESS}`],
  [/^\x7fELF/, `this is an ELF program, not a trace of its run; ${READABLE}`],
  [/^CBPNGAmp/, 'this is a CBP-NG trace, which describes no loads or stores'],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer; fetch the trace itself with "git lfs pull"'],
  [/^\s*<(!doctype html|html)/i, 'this is a web page, perhaps from a download that failed'],
];
/* eslint-enable no-control-regex */

const MATCHED_BYTES = 1024;

/** Why this is no trace, if its first bytes show what else it is. */
export function describeForeignFile(head: Head): string | undefined {
  const { bytes } = head;
  const inner = compressionOf(bytes);
  if (inner !== 'none') return `this is compressed twice, with ${inner} inside; unpack the outer layer`;
  const start = bytes.toString('latin1', 0, MATCHED_BYTES);
  return SIGNATURES.find(([pattern]) => pattern.test(start))?.[1] ?? describePipelineLog(head);
}

/** Other output may come first. A gem5 log that lists executed instructions too is a trace. */
function describePipelineLog(head: Head): string | undefined {
  const format = textOf(head)
    .match(/^(?:Kanata|O3PipeView:fetch).*/m)
    ?.map(logFormatOf)[0];
  if (!format || gem5Exec.probe(head).fit === LOG_FIT) return undefined;
  return `this is a pipeline log (${format}), which cannot drive a simulation; to draw it, run "Misspec: Open Timeline" in VS Code`;
}

export function describeUnknownFile({ bytes, isWhole }: Head): string {
  if (bytes.every((byte) => byte === 0))
    return `the file ${isWhole ? 'holds' : 'starts with'} nothing but zeros`;
  const start = bytes.toString('hex', 0, 8).replace(/(..)(?=.)/g, '$1 ');
  const short = isWhole && bytes.length < 128 ? ', or a truncated one' : '';
  return `this is no trace of a known format${short} (it starts with the bytes ${start}); ${READABLE}`;
}
