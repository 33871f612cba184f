export type { Progress, ProgressOptions } from './pump.js';
