#!/usr/bin/env node
void require('../dist/js/program/start.cjs').command();
