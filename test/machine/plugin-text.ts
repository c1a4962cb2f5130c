/** The source of a plugin with one dependence predictor, which has a setting of each kind and holds no load. */
export const pluginText = (id: string) => `
import { NO_OP, choice, dependencePredictor, powerOfTwo, toggle } from 'misspec';
export default dependencePredictor({
  id: '${id}',
  summary: 'Lets every load go, boldly.',
  settings: {
    rows: powerOfTwo(64, 'Rows of the table'),
    ways: choice(['2', 'full'], 'Its associativity'),
    isEager: toggle(true, 'Whether it hurries'),
  },
  create: () => ({ waitsFor: () => NO_OP, explain: () => 'it holds no load back' }),
});
`;
