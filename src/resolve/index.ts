export type { AllowRule } from './allow-list.js';
export { fetchResolver, type FetchResolverOptions } from './fetch.js';
export { memoryResolver } from './memory.js';
