import { describe, expect, it, vi } from 'vitest';
import { save } from '../../src/extension/launch/save';

describe('the save before a run', () => {
  it('leaves a clean document alone', async () => {
    const document = { isDirty: false, save: vi.fn() };
    expect(await save(document)).toBe(true);
    expect(document.save).not.toHaveBeenCalled();
  });

  it('succeeds where an auto-save gets there first', async () => {
    const document = {
      isDirty: true,
      async save() {
        setTimeout(() => (document.isDirty = false));
        return false;
      },
    };
    expect(await save(document)).toBe(true);
  });

  it('fails for a file that cannot be written', async () => {
    expect(await save({ isDirty: true, save: async () => false })).toBe(false);
  });
});
