export { audit } from './audit.js';
export { FAULT_KINDS } from './faults.js';
export type { Audit, FaultKind, Finding } from './faults.js';
export type { AuditOptions, Simplified } from './options.js';
