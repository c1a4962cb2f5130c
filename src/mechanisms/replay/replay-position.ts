import { replayScheme } from '../../pipeline/mechanism';

/** The paper's shifting bit matrices find exactly the transitive dependents; here the dependence edges do. */
export const replayPosition = replayScheme({
  id: 'replay-position',
  summary: 'After a scheduling miss, issues again exactly the operations that depend on the load.',
  paper: 'Kim and Lipasti, Understanding Scheduling Replay Schemes, 2004',
  create: (_settings, core) => ({ onMiss: (load, reason) => core.takeBack(load, load, reason) }),
});
