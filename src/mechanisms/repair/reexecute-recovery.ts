import { repairScheme } from '../../pipeline/mechanism';
import { Remedy } from '../../pipeline/slots';

export const reexecuteRecovery = repairScheme({
  id: 'reexecute-recovery',
  summary: 'Issues the wrong load again, and only the operations that used its value.',
  create: () => ({ remedyFor: () => Remedy.Reexecute }),
});
