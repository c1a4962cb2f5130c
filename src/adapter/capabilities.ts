import type { DebugProtocol } from '@vscode/debugprotocol';
import { FILTERS } from '../debugger/stop';
import { BREAKPOINT_MODES } from './triggers';

/** These are withdrawn when the launch turns out to be of a trace. */
export const guestCapabilities = (hasGuest: boolean): DebugProtocol.Capabilities => ({
  supportsDisassembleRequest: hasGuest,
  supportsReadMemoryRequest: hasGuest,
  supportsSteppingGranularity: hasGuest,
});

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
  exceptionBreakpointFilters: Object.entries(FILTERS).map(([filter, { label, about }]) => ({
    filter,
    label,
    description: about,
    default: filter === 'violation',
    supportsCondition: true,
    conditionDescription: 'For example: pc == 0x1008 && cycle > 1000',
  })),
};
