import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { requestInWords } from '../../src/machine/choice';
import { resolveMachine } from '../../src/machine/machine';
import { contenderOf } from '../../src/study/contenders';
import { requestOf } from '../simulation';

const layers = (...texts) => texts.map((text) => requestInWords(text, { file: 'test' }));

test.each([
  ['blind rob=64', 'store-sets ROB=1k'],
  ['rob=64 l2.size=2MB', 'gem5-o3'],
  ['gem5-o3', 'rob=64 blind'],
])('"%s" and then "%s" flatten to the same machine', (...texts) => {
  const flat = contenderOf('name', layers(...texts), []);
  expect(resolveMachine([requestOf(flat)]).description).toEqual(resolveMachine(layers(...texts)).description);
});

test("settings that clash are refused, unless an input's own lines make them fit", () => {
  const folder = mkdtempSync(join(tmpdir(), 'misspec-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const slow = join(folder, 'slow.mtrace');
  writeFileSync(slow, 'set l1d.latency=30\nnop\n');
  const requests = layers('forwardingLatency=20');
  expect(() => contenderOf('name', requests, ['examples/violation.mtrace'])).toThrow(
    'cannot exceed l1d.latency',
  );
  expect(contenderOf('name', requests, [slow]).set).toEqual({ forwardingLatency: 20 });
});
