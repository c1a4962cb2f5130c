import type { Format } from '../../format';
import { LOG_FIT, textOf } from '../log-decoder';
import { Gem5Decoder } from './decoder';

const EXEC_LINE =
  /^ *(?:\d+: )?(?:Exec\w+: )?[a-z_][\w.[\]]*:? (?:A\d+ )?(?:\+ )?(?:T\d+ : (?:0x[\da-f]|@)|(?:0x[\da-f]+|@\S+)(?: @\S+)? {4}: )/im;
/** Other debug flags may fill the head before the first instruction commits. */
const OTHER_LINE = /^ *\d+: (?:\w+: )?(?:global|[a-z_]\w*(?:\.\w+)+): |^gem5 Simulator System/m;

export const gem5Exec: Format = {
  name: 'gem5 Exec',
  isText: false,
  hasCpus: true,
  probe(head) {
    const text = textOf(head);
    return { fit: EXEC_LINE.test(text) ? LOG_FIT : OTHER_LINE.test(text) ? LOG_FIT - 0.1 : 0 };
  },
  createDecoder: (file, _, options) => new Gem5Decoder(file, options),
};
