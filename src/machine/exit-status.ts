export const enum ExitStatus {
  Success,
  FailedExpectation,
  BadInput,
  CheckFailure,
}
