export { memoryResolver } from './memory.js';
