/** Reads a study file, and says where in it each thing was written. */
import { dirname, resolve } from 'node:path';
import { type Node, findNodeAtLocation, getNodeValue } from 'jsonc-parser';
import { z } from 'zod';
import { type JsonFile, readJsonFile } from '../../machine/json-file';
import { InputError, type Place, suggestion } from '../../trace/input-error';
import { type WrittenStudy, studySchema } from './study-schema';

const SHAPE = '{ "inputs": ["a.elf"], "machines": ["blind", "store-sets"] }';

/** Keys and indexes, from the root. */
export type Location = readonly (string | number)[];

export interface StudyFile {
  readonly path: string;
  /** Absolute. The study's paths are relative to it. */
  readonly folder: string;
  readonly written: WrittenStudy;
  /** Of a value or, if there is none, of what should hold it. */
  readonly placeOf: (location: Location) => Place;
  readonly placeOfKey: (location: Location) => Place;
  /** In the order of the file, which an object forgets for keys such as "64". */
  readonly entriesOf: <Value>(object: Record<string, Value>, location: Location) => [string, Value][];
}

type Issue = z.core.$ZodIssue;

function refuseRepeatedKeys(node: Node, placeOf: JsonFile['placeOf']): void {
  const seen = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key = child.type === 'property' ? child.children![0] : undefined;
    if (key && seen.has(key.value)) throw new InputError(`"${key.value}" is given twice`, placeOf(key));
    if (key?.value === '__proto__') throw new InputError('"__proto__" cannot be a key', placeOf(key));
    seen.add(key?.value);
    refuseRepeatedKeys(child, placeOf);
  }
}

/** A misspelt key explains a missing one. Of a union's forms, the one that comes nearest was meant. */
function chiefIssue(issues: readonly Issue[]): Issue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const [meant] = issue.errors
    .filter((form) => !form.some(({ code, path }) => code === 'invalid_type' && path.length === 0))
    .sort((one, other) => one.length - other.length);
  if (!meant) return issue;
  const inner = chiefIssue(meant);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

function keysAt(schema: z.core.JSONSchema._JSONSchema | undefined, location: Location): string[] {
  if (typeof schema !== 'object') return [];
  const forms = schema.anyOf ?? schema.oneOf;
  if (forms) return forms.flatMap((form) => keysAt(form, location));
  const { properties = {}, items, additionalProperties } = schema;
  if (location.length === 0) return Object.keys(properties).filter((key) => key !== '$schema');
  const [step, ...rest] = location;
  return keysAt(
    typeof step === 'number' ? [items].flat()[0] : (properties[step] ?? additionalProperties),
    rest,
  );
}

function adviceOnKey(key: string, location: Location): string {
  if (/^(plugins?|offer)$/.test(key)) return '; a study loads no plugin, so pass --plugin or --offer';
  const keys = new Set(
    keysAt(z.toJSONSchema(studySchema, { io: 'input', unrepresentable: 'any' }), location),
  );
  return suggestion(key, keys) || `; the keys here are ${[...keys].join(', ')}`;
}

export function readStudyFile(path: string): StudyFile {
  const json = readJsonFile(path, 'the study file', SHAPE);
  refuseRepeatedKeys(json.root, json.placeOf);
  const nodeAt = (location: Location): Node | undefined => findNodeAtLocation(json.root, [...location]);
  const nearest = (location: Location): Node => nodeAt(location) ?? nearest(location.slice(0, -1));
  const placeOf = (location: Location): Place => json.placeOf(nearest(location));
  const placeOfKey = (location: Location): Place => json.placeOf(nearest(location).parent ?? json.root);

  const { data: written, error } = studySchema.safeParse(getNodeValue(json.root));
  if (error) {
    const issue = chiefIssue(error.issues);
    const location = issue.path as Location;
    if (issue.code === 'unrecognized_keys') {
      const [key] = issue.keys;
      throw new InputError(
        `unknown key "${key}"${adviceOnKey(key, location)}`,
        placeOfKey([...location, key]),
      );
    }
    const lack = nodeAt(location) ? '' : `"${location.at(-1)}" is missing: `;
    throw new InputError(lack + issue.message, placeOf(location));
  }
  return {
    path,
    folder: dirname(resolve(path)),
    written,
    placeOf,
    placeOfKey,
    entriesOf: (object, location) =>
      Object.entries(object).sort(
        ([one], [other]) => nearest([...location, one]).offset - nearest([...location, other]).offset,
      ),
  };
}
