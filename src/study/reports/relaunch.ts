/** The ways to run a row of a report again. */
import type { Launch, Results, Row } from '../results';
import { describeRun } from './wording';

export interface Configuration extends Omit<Launch, 'program'> {
  readonly type: 'misspec';
  readonly request: 'launch';
  readonly name: string;
  readonly program: string;
  readonly compare?: Pick<Launch, 'use' | 'set'> & { readonly alone: true };
}

/** Turns a path that starts from the report's folder into the one to use. */
export type Locate = (path: string) => string;

/** The run that a row's speedup is over, unless that is the row itself. */
export function baselineOf({ rows, baseline }: Results, row: Row): Row | undefined {
  const base = rows.find(
    ({ input, machine, point }) =>
      input === row.input &&
      machine === baseline &&
      Object.entries(point).every(([key, value]) => (row.point[key] ?? value) === value),
  );
  return base === row ? undefined : base;
}

/** For launch.json. With a `rival`, the two run in lockstep. */
export function configurationOf(row: Row, locate: Locate, rival?: Row): Configuration {
  const { program, cwd, cpu, args, stdin, readable, skip, warmup, max, use, set } = row.launch;
  return {
    type: 'misspec',
    request: 'launch',
    name: describeRun(row),
    program: locate(program),
    cwd: cwd === undefined ? undefined : locate(cwd),
    args: args?.length ? args : undefined,
    stdin: stdin === undefined ? undefined : locate(stdin),
    readable: readable?.length ? readable.map(locate) : undefined,
    ...{ cpu, skip, warmup, max, use, set },
    compare: rival && { use: rival.launch.use, set: rival.launch.set, alone: true },
  };
}

const quoted = (word: string): string =>
  /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** For a POSIX shell in the report's folder. */
export function commandOf({ launch }: Row): string {
  const { program, cwd, cpu, args = [], stdin, readable = [], skip, warmup, max, use, set } = launch;
  function path(file: string): string {
    if (/^(\/|[a-z]:)/i.test(file)) return quoted(file);
    if (cwd !== undefined) return `"$OLDPWD"/${quoted(file)}`;
    return quoted(file.startsWith('-') ? `./${file}` : file);
  }
  const command = [
    `misspec run ${path(program)}`,
    ...use.map((id) => `--use ${quoted(id)}`),
    ...Object.entries(set).map(([key, value]) => `--set ${quoted(`${key}=${value}`)}`),
    ...Object.entries({ cpu, skip, warmup, max }).flatMap(([flag, value]) =>
      value === undefined ? [] : `--${flag} ${quoted(String(value))}`,
    ),
    ...readable.map((folder) => `--readable ${path(folder)}`),
    ...(args.length > 0 ? ['--', ...args.map(quoted)] : []),
    ...(stdin === undefined ? [] : [`< ${path(stdin)}`]),
  ].join(' ');
  return cwd === undefined ? command : `(cd -- ${quoted(cwd)} && ${command})`;
}
