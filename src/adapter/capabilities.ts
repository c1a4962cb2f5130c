import type { DebugProtocol } from '@vscode/debugprotocol';
import { FILTERS, LOCKSTEP_FILTERS } from '../debugger/stop';
import { BREAKPOINT_MODES, USUAL_GAP } from './triggers';

/** These are withdrawn when the launch turns out to be of a trace. */
export const guestCapabilities = (hasGuest: boolean): DebugProtocol.Capabilities => ({
  supportsDisassembleRequest: hasGuest,
  supportsReadMemoryRequest: hasGuest,
  supportsSteppingGranularity: hasGuest,
});

const CONDITIONS: Record<string, string> = {
  divergence: 'For example: event == "violation" && pc == 0x1008',
  gap: `A number of cycles; ${USUAL_GAP} if empty`,
};

export const CAPABILITIES: DebugProtocol.Capabilities = {
  ...guestCapabilities(true),
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsDataBreakpoints: true,
  supportsDataBreakpointBytes: true,
  breakpointModes: BREAKPOINT_MODES,
  supportsStepBack: true,
  supportsCancelRequest: true,
  supportsCompletionsRequest: true,
  completionTriggerCharacters: ['.'],
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsEvaluateForHovers: true,
  supportsExceptionFilterOptions: true,
  supportsExceptionInfoRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  exceptionBreakpointFilters: Object.entries({ ...FILTERS, ...LOCKSTEP_FILTERS }).map(
    ([filter, { label, about }]) => ({
      filter,
      label,
      description: about,
      default: filter === 'violation' || filter === 'divergence',
      supportsCondition: true,
      conditionDescription: CONDITIONS[filter] ?? 'For example: pc == 0x1008 && cycle > 1000',
    }),
  ),
};
