#!/usr/bin/env node
import { launch } from '../dist/bundle/js/launch.js';

process.exitCode = await launch(process.argv.slice(2));
