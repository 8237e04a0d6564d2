export { audit } from './audit.js';
export { FAULT_KINDS, FLAW_TITLES } from './faults.js';
export type { Audit, Fault, FaultKind, Finding, Flaw, FlawKind } from './faults.js';
export type { AuditOptions, Simplified } from './options.js';
