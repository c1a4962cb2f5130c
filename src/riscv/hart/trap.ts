/** Why an instruction did not complete. One that traps has changed nothing. */
export const enum Trap {
  None,
  SystemCall,
  Breakpoint,
  Fetch,
  Unknown,
  Privileged,
  UnknownCsr,
  ReservedRounding,
  /** From here on, the fault is in the data address. */
  Load,
  Store,
  MisalignedAtomic,
}
