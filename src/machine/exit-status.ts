export const enum ExitStatus {
  Success,
  FailedExpectation,
  BadInput,
  CheckFailure,
  /** `EX_SOFTWARE` of sysexits.h. */
  InternalError = 70,
  /** `EX_TEMPFAIL`: some runs of a study have no result yet. */
  Incomplete = 75,
}
