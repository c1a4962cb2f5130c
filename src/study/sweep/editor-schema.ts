/** The JSON Schema (draft 7) of a study file. It completes a catalogue's ids and settings, and lets others pass. */
import { z } from 'zod';
import type { Catalogue } from '../../machine/catalogue';
import { type Schema, machineSchema } from '../../machine/schema';
import { studySchema } from './study-schema';

/** As much of a schema as is filled in here. */
interface Part {
  description?: string;
  properties: Record<string, Part>;
  additionalProperties: Part;
  anyOf: Part[];
  items: Part;
}

const reference = (name: string): Schema => ({ $ref: `#/definitions/${name}` });

function withCatalogue({ properties: { use, set } }: Part): Schema {
  return {
    use: {
      description: use.description,
      anyOf: [{ type: 'array', items: reference('id') }, reference('id')],
    },
    set: { description: set.description, allOf: [reference('settings')] },
  };
}

export function editorSchema(catalogue: Catalogue): Schema {
  const { use, set } = (machineSchema(catalogue, { open: true }) as unknown as Part).properties;
  const study = z.toJSONSchema(studySchema, { io: 'input', target: 'draft-7' }) as unknown as Part & Schema;
  const { machines, vary } = study.properties;
  const [list, named] = machines.anyOf;
  const [, machine] = named.additionalProperties.anyOf;
  const [values, range] = vary.additionalProperties.anyOf;
  const varied = Object.entries(set.properties).map(([key, { description, anyOf }]): [string, Schema] => [
    key,
    { description, anyOf: [{ ...values, items: { anyOf } }, reference('range')] },
  ]);
  Object.assign(study.properties, withCatalogue(study));
  Object.assign(machine.properties, withCatalogue(machine));
  Object.assign(list, { items: reference('id') });
  Object.assign(named.additionalProperties, { anyOf: [reference('id'), machine] });
  Object.assign(vary, { properties: Object.fromEntries(varied) });
  return {
    title: 'Misspec study',
    allowComments: true,
    allowTrailingCommas: true,
    ...study,
    definitions: { ...(study.definitions as Schema), id: use.items, settings: set, range },
  };
}
