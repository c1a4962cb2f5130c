import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { traceFromText } from '../../src/formats/open-trace';
import { layOut } from '../../src/language/layout';
import { createSimulation } from '../../src/machine/simulation';

const snippets = JSON.parse(readFileSync(new URL('../../syntaxes/snippets.json', import.meta.url), 'utf8'));

/** As VS Code inserts it: each placeholder has its default or its first choice, and so has each of its mirrors. */
function expanded(body) {
  const defaults = {};
  return body
    .join('\n')
    .replace(
      /\$\{(\d)(?::([^}]*)|\|([^,|]*)[^}]*)\}/g,
      (_, stop, text, choice) => (defaults[stop] = text ?? choice),
    )
    .replace(/\$(\d)/g, (_, stop) => defaults[stop]);
}

test.each(Object.keys(snippets))(
  'the snippet "%s" is formatted, runs, and meets its expectations',
  (name) => {
    const text = expanded(snippets[name].body);
    const lines = text.split('\n');
    expect([...layOut(lines)].filter((entry) => entry && entry[1] !== lines[entry[0]])).toEqual([]);
    const simulation = createSimulation(traceFromText(text), []);
    simulation.run();
    const { instructions, expectations, warnings } = simulation.result();
    expect(instructions).toBeGreaterThan(0);
    expect([...warnings, ...expectations.filter(({ passed }) => !passed)]).toEqual([]);
  },
);
