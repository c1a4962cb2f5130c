/** Hashes of files and folders. What took a read of a file is remembered until that file changes. */
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeWhole } from '../../formats/output-file';
import { InputError } from '../../trace/input-error';
import { describeSystemError } from '../../trace/system-error';

const READ_BYTES = 1 << 20;

/** 128 bits of SHA-256. */
const DIGITS = 32;

/** A file of this size takes a second or so. */
const LARGE_BYTES = 1 << 28;

/** A readable folder may hold the study itself, whose edits and results must not undo its runs. */
const NOT_DATA = /^\.git$|\.results$|\.study\.json$/;

export const hashOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, DIGITS);

/** All that a run reads. */
export interface Sources {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

type Notes = Record<string, { stamp: string; value: unknown } | undefined>;

function readNotes(path: string): Notes {
  try {
    const { notes, checksum } = JSON.parse(readFileSync(path, 'utf8')) as { notes: Notes; checksum: string };
    return hashOf(notes) === checksum ? notes : {};
  } catch {
    return {};
  }
}

const blaming = (file: string, error: unknown): InputError =>
  error instanceof InputError ? error : new InputError(describeSystemError(error), { file });

export class Digests {
  private readonly path: string;
  private readonly notes: Notes;
  private hasNews = false;

  /** `results` is the folder that keeps the notes. */
  constructor(
    private readonly results: string,
    private readonly onLargeRead?: (path: string) => void,
  ) {
    this.path = join(results, 'hashes.json');
    this.notes = readNotes(this.path);
  }

  /** `work` gives plain data, and is done again if `stamp` is not what it was. */
  async remember<Value>(topic: string, stamp: string, work: () => Value | Promise<Value>): Promise<Value> {
    const known = this.notes[topic];
    if (known?.stamp === stamp) return known.value as Value;
    const value = await work();
    this.notes[topic] = { stamp, value };
    this.hasNews = true;
    return value;
  }

  async ofFile(path: string): Promise<string> {
    try {
      const status = statSync(path, { bigint: true });
      if (!status.isFile()) {
        const reason = status.isDirectory()
          ? 'this is a folder, not a file'
          : 'a sweep reads it many times, so it must be a regular file';
        throw new InputError(reason, { file: path });
      }
      // A copy can keep the time of the last write, but not that of the last change.
      return await this.remember(
        `hash ${path}`,
        `${status.size} ${status.mtimeNs} ${status.ctimeNs}`,
        async () => {
          if (status.size >= LARGE_BYTES) this.onLargeRead?.(path);
          const hash = createHash('sha256');
          for await (const bytes of createReadStream(path, { highWaterMark: READ_BYTES }))
            hash.update(bytes as Buffer);
          return hash.digest('hex').slice(0, DIGITS);
        },
      );
    } catch (error) {
      throw blaming(path, error);
    }
  }

  /** By their content alone, so that a study can move. */
  async ofSources({ files, folders }: Sources): Promise<string> {
    const digests: string[] = [];
    for (const file of files) digests.push(await this.ofFile(file));
    for (const folder of folders) {
      digests.push(
        await this.ofFolder(folder).catch((error: unknown) => Promise.reject(blaming(folder, error))),
      );
    }
    return hashOf(digests);
  }

  /** The notes only save time, so it is no fault if they cannot be kept, or if another process overwrites them. */
  save(): void {
    if (!this.hasNews || !existsSync(dirname(this.path))) return;
    this.hasNews = false;
    try {
      writeWhole(this.path, (write) =>
        write(JSON.stringify({ notes: this.notes, checksum: hashOf(this.notes) })),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  /** A link to a folder counts by its name: a program can follow it only to a readable folder, which counts itself. */
  private async ofFolder(folder: string): Promise<string> {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((one, other) =>
      one.name < other.name ? -1 : 1,
    );
    const digests: [string, string][] = [];
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (path === this.results || NOT_DATA.test(entry.name)) continue;
      const digest = entry.isDirectory() ? this.ofFolder(path) : this.ofFile(path);
      digests.push([entry.name, await digest.catch(() => 'unreadable')]);
    }
    return hashOf(digests);
  }
}
