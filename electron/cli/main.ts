#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../../core/support/errors';
import { createProgram } from './program';

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError) {
    console.error(`error: ${error.message}`);
    process.exitCode = 1;
  } else throw error;
}
