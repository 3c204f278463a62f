#!/usr/bin/env node
// CommonJS, since starting the loader of ES modules takes time.
void require('../dist/js/program/start.cjs').command();
