import { branchPredictor } from '../../pipeline/mechanism';

export const perfectBranch = branchPredictor({
  id: 'perfect-branch',
  summary: 'An ideal limit: knows every direction and every target.',
  ideal: true,
  create: (_settings, _core, oracle) => ({
    knowsTargets: true,
    predict: (branch) => oracle.isTaken(branch),
    explain: () => 'it knows every outcome',
  }),
});
