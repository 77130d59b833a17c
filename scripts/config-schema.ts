// Writes schemas/config.schema.json from the schema that validates configuration.
import { writeFileSync } from 'node:fs';
import { configJsonSchema } from '../src/project/config/schema.ts';

const target = new URL('../../schemas/config.schema.json', import.meta.url);
writeFileSync(target, `${JSON.stringify(configJsonSchema(), undefined, 2)}\n`);
