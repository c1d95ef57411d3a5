#!/usr/bin/env node
import { runCommandLine } from './program.ts';

const SETTLING_MS = 25;

// When its event loop runs empty, Node 20 blocks until V8's background tasks end, and deadlocks if one of
// them needs a garbage collection. So the loop is kept busy during a command, and for a moment after it.
const keepAwake = setInterval(() => {}, 1000);
void runCommandLine(process.argv.slice(2)).finally(() =>
  setTimeout(() => clearInterval(keepAwake), SETTLING_MS),
);
