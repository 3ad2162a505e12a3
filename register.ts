import { isHelperProcess } from './src/bootstrap/helper-process.ts';
import { start } from './src/bootstrap/running.ts';

if (!isHelperProcess()) start();
