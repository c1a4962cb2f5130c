import { repairScheme } from '../../pipeline/mechanism';
import { Remedy } from '../../pipeline/slots';

export const squashRecovery = repairScheme({
  id: 'squash-recovery',
  summary: 'Throws away the wrong load and everything after it, and fetches them again.',
  create: () => ({ remedyFor: () => Remedy.Refetch }),
});
