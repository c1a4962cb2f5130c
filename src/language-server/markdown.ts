import { withoutIcons } from '../adapter/protocol';

/** Text from a trace or a plugin stays text: it makes no link, image, tag or icon. */
export const escaped = (text: string): string =>
  text.replace(/[\\`*_{}[\]()<>#+!|~&$:@-]|(?<=www)\./gi, '\\$&').replace(/\s+/g, ' ');

export function codeBlock(text: string): string {
  const longest = Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}mtrace\n${withoutIcons(text)}\n${fence}`;
}

export const paragraphs = (...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join('\n\n');
