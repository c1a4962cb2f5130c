export const enum ExitStatus {
  Success,
  FailedExpectation,
  BadInput,
  CheckFailure,
  /** `EX_SOFTWARE` of sysexits.h. */
  InternalError = 70,
}
