#!/usr/bin/env node
// CommonJS, as starting the loader of ES modules would be felt in a small check.
const { launch } = require('../dist/bundle/js/launch.cjs');

void launch(process.argv.slice(2)).then((status) => (process.exitCode = status));
