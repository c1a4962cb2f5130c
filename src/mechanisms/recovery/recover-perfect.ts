import { recoveryScheme } from '../../pipeline/mechanism';

export const recoverPerfect = recoveryScheme({
  id: 'recover-perfect',
  summary:
    'Restores the rename map and frees the squashed registers at once, as a checkpoint at every operation would.',
  create: (_settings, core) => ({
    onSquash(op) {
      core.undoRenaming(op);
      core.free(op);
    },
  }),
});
