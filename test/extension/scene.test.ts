import { describe, expect, it } from 'vitest';
import { Scene } from '../../src/extension/views/scene';

/** A stop whose view is `tree`: a string is a row's value, and an object is an open row's children. */
function stopShowing(tree) {
  const nodes = [undefined, tree];
  return {
    async ask(name, { variablesReference }) {
      if (name === 'misspec/view') return { variablesReference: 1 };
      const variables = Object.entries(nodes[variablesReference]).map(([key, node]) => ({
        name: key,
        value: typeof node === 'string' ? node : '',
        variablesReference: typeof node === 'string' ? 0 : nodes.push(node) - 1,
        misspec: { key, expanded: !key.startsWith('closed') },
      }));
      return { variables };
    },
  };
}

const over = { ask: async () => undefined };

async function changedRows(scene, parent?) {
  const names = [];
  for (const row of await scene.children(parent))
    names.push(...(row.isChanged ? [row.variable.name] : []), ...(await changedRows(scene, row)));
  return names;
}

/** The rows marked at the last of these stops, in a view that was hidden until then. */
async function markedAfter(...stops) {
  let scene;
  for (const stop of stops) {
    scene = new Scene('queues', stop === over ? over : stopShowing(stop), scene);
    await scene.fetchOpenRows();
  }
  return changedRows(scene);
}

describe('the rows marked as changed', () => {
  it('are none at the first stop', async () => {
    expect(await markedAfter({ loads: { a: '1' } })).toEqual([]);
  });

  it('are the new ones and those with another value, wherever they have moved', async () => {
    expect(
      await markedAfter({ loads: { a: '1', b: '1', c: '1' } }, { loads: { b: '1', c: '2', d: '1' } }),
    ).toEqual(['c', 'd']);
  });

  it('lose their mark at a stop that leaves them alone', async () => {
    expect(await markedAfter({ a: '1' }, { a: '2' }, { a: '2' })).toEqual([]);
  });

  it('include the children of a row that was empty or absent', async () => {
    expect(await markedAfter({ loads: '' }, { loads: { a: '1' }, stores: { b: '1' } })).toEqual([
      'a',
      'stores',
      'b',
    ]);
  });

  it('leave out rows that were not seen at the last stop', async () => {
    expect(await markedAfter({ closed: { a: '1' } }, { closed: { a: '1' } })).toEqual([]);
  });

  it('pass over a stop that ended before it was shown', async () => {
    expect(await markedAfter({ a: '1', b: '1' }, over, { a: '2', b: '1' })).toEqual(['a']);
  });

  it('do not confuse a key that holds a slash with a nested row', async () => {
    const tree = { 'a/b': { x: '1' }, a: { b: { x: '2' } } };
    expect(await markedAfter(tree, tree)).toEqual([]);
  });
});

it('a row of an earlier stop opens to its children at this one', async () => {
  const first = new Scene('predictors', stopShowing({ ssit: { a: '1' } }));
  const [ssit] = await first.children();
  const second = new Scene('predictors', stopShowing({ lfst: { b: '2' }, ssit: { c: '3' } }), first);
  expect((await second.children(ssit)).map(({ variable }) => variable.name)).toEqual(['c']);
});
