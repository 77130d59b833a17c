import { writeFileSync } from 'node:fs';
import { baselineJsonSchema } from '../src/fix/baseline-schema.ts';

writeFileSync(new URL('../../schemas/baseline.schema.json', import.meta.url), baselineJsonSchema());
