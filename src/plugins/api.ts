/** What a plugin imports from `misspec`: the very functions with which the built-in mechanisms are written. */
export {
  addOn,
  branchPredictor,
  dependencePredictor,
  forwardingScheme,
  origin,
  recoveryScheme,
  registerAllocator,
  repairScheme,
  replayScheme,
  verifier,
} from '../pipeline/mechanism';
export type { CoreFor, Mechanism, MechanismCore } from '../pipeline/mechanism';
export { NO_OP, type Op, operation } from '../pipeline/operations';
export { Reason, ViolationCause } from '../pipeline/reasons';
export type { PhysicalRegister } from '../pipeline/scheduler/renaming';
export { choice, cycles, integer, powerOfTwo, toggle } from '../pipeline/setting';
export { Remedy, type Slot, type Slots } from '../pipeline/slots';
export { bits, count, hexBits, word } from '../state/field';
export type { Entry, Table } from '../state/table';
export { Kind } from '../trace/record';
