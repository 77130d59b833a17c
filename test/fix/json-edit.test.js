import test from 'ava';
import { applyEdit, jsonValueEdit } from '../../dist/src/text/json-edit.js';

const edited = (text) => applyEdit(text, jsonValueEdit(text, ['engines', 'node'], '>=18'));

for (const [title, before, after] of [
  ['replaces only the value', '{ "engines" : {"node":  ">=14" } }', '{ "engines" : {"node":  ">=18" } }'],
  ['edits the last of duplicate keys', '{"engines":{"node":"1","node":"2"}}', '{"engines":{"node":"1","node":">=18"}}'],
  [
    'adds an object with tabs and CRLF',
    '{\r\n\t"name": "a"\r\n}',
    '{\r\n\t"name": "a",\r\n\t"engines": {\r\n\t\t"node": ">=18"\r\n\t}\r\n}',
  ],
  [
    'adds a key beside others',
    '{\n    "engines": {\n        "npm": "9"\n    }\n}\n',
    '{\n    "engines": {\n        "npm": "9",\n        "node": ">=18"\n    }\n}\n',
  ],
  [
    'keeps an object on its one line',
    '{\n  "engines": { "npm": "9" }\n}\n',
    '{\n  "engines": { "npm": "9", "node": ">=18" }\n}\n',
  ],
  ['fills an empty object', '{\n  "engines": {}\n}\n', '{\n  "engines": {\n    "node": ">=18"\n  }\n}\n'],
  ['replaces null', '{\n  "engines": null\n}\n', '{\n  "engines": {\n    "node": ">=18"\n  }\n}\n'],
  ['keeps a minified file minified', '{"name":"a"}', '{"name":"a","engines":{"node":">=18"}}'],
  ['fills an empty manifest', '{}\n', '{\n  "engines": {\n    "node": ">=18"\n  }\n}\n'],
]) {
  test(title, (t) => t.is(edited(before), after));
}
