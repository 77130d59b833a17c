#!/usr/bin/env node
import module from 'node:module';

// It only helps what is loaded after it, hence the dynamic import.
module.enableCompileCache?.();
const { main } = await import('../dist/bundle/js/cli.js');
process.exitCode = await main(process.argv.slice(2));
