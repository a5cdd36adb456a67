export { audit } from './model/audit.js';
