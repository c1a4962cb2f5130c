import { recoveryScheme } from '../../pipeline/mechanism';
import { integer } from '../../pipeline/setting';

/**
 * As in gem5's O3 core: the rename map is restored at once, but the ROB gives up its squashed entries only a few a
 * cycle, and neither commits nor takes new ones meanwhile. Fetch runs on.
 */
export const recoverDrain = recoveryScheme({
  id: 'recover-drain',
  summary: 'Empties the ROB of squashed operations a few a cycle, while commit and dispatch wait.',
  settings: {
    width: integer(8, 1, 1024, 'Entries given up a cycle'),
    headStart: integer(0, 0, 100, 'Cycles by which the ROB hears of a squash before fetch does'),
    restart: integer(0, 0, 100, 'Cycles from the last entry until dispatch goes on'),
  },
  create({ width, headStart, restart }, core) {
    const drain = core.variables({ squashedAt: 0, entries: 0, endsAt: -restart });
    return {
      onSquash(op) {
        if (drain.squashedAt !== core.now()) drain.entries = 0;
        drain.squashedAt = core.now();
        drain.endsAt = Math.max(
          drain.endsAt,
          core.refetchAt() - headStart + Math.ceil(++drain.entries / width),
        );
        core.undoRenaming(op);
        core.free(op);
      },
      mayCommit: () => core.hasReached(drain.endsAt),
      mayRename: () => core.hasReached(drain.endsAt + restart),
    };
  },
});
