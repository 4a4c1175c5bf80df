import { bounces } from './bounces';
import { custody } from './custody';
import { fields } from './fields';
import { from } from './from';
import { hashes } from './hashes';
import { history } from './history';
import type { Lesson } from './lesson';
import { recipes } from './recipes';
import { signatures } from './signatures';
import { why } from './why';

/** In the order in which they are read. */
export const LESSONS: readonly Lesson[] = [why, fields, hashes, recipes, signatures, custody, from, bounces, history];
