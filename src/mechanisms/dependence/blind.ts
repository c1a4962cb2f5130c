import { dependencePredictor } from '../../pipeline/mechanism';
import { NO_OP } from '../../pipeline/operations';

export const blind = dependencePredictor({
  id: 'blind',
  summary: 'Lets every load issue as soon as it has its address.',
  create: () => ({
    waitsFor: () => NO_OP,
    explain: () => 'it holds no load back',
  }),
});
