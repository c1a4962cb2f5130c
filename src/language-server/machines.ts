import { readLine } from '../language/read-line';
import { BUILT_IN, Catalogue } from '../machine/catalogue';
import { checkDirectives } from '../machine/check-directives';
import { idlePipeline } from '../machine/idle-pipeline';
import { type MachineRequest, readAssignment } from '../machine/request';
import { loadPlugin } from '../plugins/load';
import type { FieldSpec } from '../state/field';
import { InputError } from '../trace/input-error';
import type { Expectation, Preamble } from '../trace/trace';
import { REACH, type TraceDocument } from './document';

/** A predictor's table, without its contents. */
export interface TableShape {
  readonly name: string;
  readonly owner: string;
  readonly rows: number;
  readonly description: string | undefined;
  readonly columns: readonly { name: string; spec: FieldSpec }[];
}

function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** What the server knows of mechanisms, and of the machine that a trace asks for. */
export class Machines {
  catalogue = BUILT_IN;
  /** To learn its tables, a machine must be built. */
  private last: { key: string; tables: TableShape[] } | undefined;

  /** Runs the files as code. Gives a message for each one that is faulty, and keeps the others. */
  offer(files: readonly string[]): string[] {
    return [...new Set(files)].flatMap((file) => {
      try {
        this.catalogue = new Catalogue([...this.catalogue.plugins, loadPlugin(file)]);
        return [];
      } catch (error) {
        return error instanceof InputError ? error.message : `${file}: ${String(error)}`;
      }
    });
  }

  check(preamble: Preamble, expectations: readonly Expectation[]): InputError[] {
    return checkDirectives(preamble, expectations, this.catalogue);
  }

  /** Of the machine that the sound `use` and `set` lines describe, with the ids in `change` on top. */
  tablesOf(document: TraceDocument, change = ''): TableShape[] {
    const request = this.requestOf(document, change);
    const key = JSON.stringify(request);
    if (this.last?.key !== key) this.last = { key, tables: unlessRefused(() => this.build(request)) ?? [] };
    return this.last.tables;
  }

  private requestOf(document: TraceDocument, change: string): MachineRequest {
    const place = { file: document.uri };
    const ids: string[] = [];
    const set: MachineRequest['set'][number][] = [];
    for (let line = 0; line < Math.min(document.lineCount, REACH); line++) {
      const { statements } = readLine(document.line(line));
      if (statements.some(({ type }) => type === 'operation')) break;
      for (const statement of statements) {
        if (statement.type === 'use') ids.push(statement.id);
        else if (statement.type === 'set' && unlessRefused(() => readAssignment(statement, this.catalogue)))
          set.push({ ...statement, place });
      }
    }
    const known = [...ids, ...change.toLowerCase().split(/[\s,]+/)].filter((id) =>
      this.catalogue.entries.has(id),
    );
    return { use: known.map((id) => ({ id, place })), set };
  }

  private build(request: MachineRequest): TableShape[] {
    const { tables } = idlePipeline({ ...request, offered: this.catalogue.plugins }).core.state;
    return tables
      .filter(({ owner }) => owner.role === 'predictor')
      .map(({ name, owner, rows, options, columns }) => ({
        name,
        owner: owner.name,
        rows,
        description: options.description,
        columns: columns.map(({ name, spec }) => ({ name, spec })),
      }));
  }
}
