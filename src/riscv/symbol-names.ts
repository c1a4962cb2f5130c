/** The names by which people know a symbol. */
import { demangle } from './demangle';

/** What a compiler appends to its copies and pieces of a function. */
const CLONE = /(\.(constprop|isra|part|cold|lto_priv|llvm|localalias|specialized|__uniq|\d+))+$/;

/** Brackets that are part of an operator's name, or of an arrow, pair with nothing. */
const TOKEN = /\boperator(?:\(\)|<=>|<<=?|>>=?|[<>]=?|->\*?)|->|./gs;

export const readableName = (linked: string): string => {
  const source = linked.replace(CLONE, '');
  return demangle(source) + linked.slice(source.length);
};

/** A function's cold piece is jumped to from its middle, so it is not a way into the function. */
export const sourceName = (linked: string): string =>
  /\.cold(\.|$)/.test(linked) ? readableName(linked) : demangle(linked.replace(CLONE, ''));

/** Drops each outermost pair of brackets, with all between them. */
function without(open: string, close: string, name: string): string {
  let [kept, depth] = ['', 0];
  for (const [token] of name.matchAll(TOKEN)) {
    if (token === open) depth++;
    else if (token === close) depth--;
    else if (depth === 0) kept += token;
  }
  return kept;
}

function withoutParameters(name: string): string {
  const end = /\)( const| volatile| &&?)*$/.exec(name)?.index;
  if (end === undefined) return name;
  for (let at = end, depth = 0; at > 0; at--) {
    depth += Number(name[at] === ')') - Number(name[at] === '(');
    if (depth === 0) return name.slice(0, at);
  }
  return name;
}

const withoutArguments = (name: string): string => without('<', '>', name).replace(/::(?=::|$)/g, '');

/** Rust's `<Type as Trait>::method` and `<Type>::method`, as `Type::method`. */
const asMethod = (name: string): string => name.replace(/^<(.+?)(?: as .+?)?>::/, '$1::');

/** As it is typed: `ns::Stack::push` for `ns::Stack<int>::push(int const&)`. */
export const shortName = (name: string): string => withoutArguments(withoutParameters(asMethod(name))).trim();

const squeeze = (name: string): string => name.replace(/\s+|\[abi:\w+\]/g, '');

/** Whether `typed` is `name`, but for its outer scopes, template arguments, parameters or spaces. */
export function isNameOf(typed: string, name: string): boolean {
  const wanted = squeeze(typed);
  const unqualified = name.replace(/( const| volatile| &&?)+$/, '');
  return [name, unqualified, withoutParameters(name)]
    .flatMap((form) => [form, asMethod(form), withoutArguments(asMethod(form))])
    .some((form) => `::${squeeze(form)}`.endsWith(`::${wanted}`));
}
