// The API of libxmljs 1.0, by name and as the default export.
import * as api from './api.js';

export * from './api.js';
const whole: typeof api = { ...api };
export default whole;
