const RUST_ESCAPES: Record<string, string> = {
  SP: '@',
  BP: '*',
  RF: '&',
  LT: '<',
  GT: '>',
  LP: '(',
  RP: ')',
  C: ',',
};

const unescapeRust = (part: string): string =>
  part
    .replace(/^_\$/, '$')
    .replaceAll('..', '::')
    .replace(/\$(u[0-9a-f]{2}|[A-Z]+)\$/g, (text, code: string) =>
      code.startsWith('u') ? String.fromCharCode(parseInt(code.slice(1), 16)) : (RUST_ESCAPES[code] ?? text),
    );

/** The path of a C++ function outside templates, or of a legacy Rust symbol. Any other name stays as it is. */
export function demangle(name: string): string {
  const start = /^_Z(NK?)?L?/.exec(name);
  if (!start) return name;
  const parts: string[] = [];
  let rest = name.slice(start[0].length);
  for (let length; (start[1] || parts.length === 0) && (length = /^\d+/.exec(rest)?.[0]);) {
    parts.push(rest.slice(length.length, length.length + Number(length)));
    rest = rest.slice(length.length + Number(length));
  }
  if (parts.length === 0 || (start[1] && !rest.startsWith('E'))) return name;
  return (/^h[0-9a-f]{16}$/.test(parts.at(-1)!) ? parts.slice(0, -1).map(unescapeRust) : parts).join('::');
}
