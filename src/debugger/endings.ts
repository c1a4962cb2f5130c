/** The last stop of a run: its end, or a failure. */
import { ExitStatus } from '../machine/exit-status';
import { describeFailure, statusOf } from '../machine/expectations';
import { summarize } from '../machine/summary';
import { CheckFailure } from '../pipeline/check-failure';
import { NO_OP, type Op } from '../pipeline/operations';
import { PluginFault } from '../plugins/fault';
import { InputError } from '../trace/input-error';
import { titled } from './explain/layout';
import { type Inspector, counted } from './inspector';
import { type Stop, focusOn } from './stop';

/** How the run came to its end. */
export const endingOf = ({ code: { guest, words } }: Inspector): string =>
  guest?.exitCode === undefined ? words.end : `Exit code ${guest.exitCode}`;

export function endStop(inspector: Inspector): Stop {
  const result = inspector.simulation.result();
  const failures = result.expectations.filter(({ passed }) => !passed).map(describeFailure);
  const details = [...summarize(result).split('\n'), ...failures];
  const figures = [
    counted(result.instructions, 'instruction'),
    counted(result.cycles, 'cycle'),
    `IPC ${result.ipc.toFixed(2)}`,
    counted(result.violations, 'violation'),
    ...(failures.length > 0 ? [counted(failures.length, 'failed expectation')] : []),
  ];
  return {
    reason: 'end',
    title: `${endingOf(inspector)}: ${figures.join(', ')}`,
    details,
    roles: [],
    outcome: {
      status: statusOf(result.expectations),
      exitCode: inspector.code.guest?.exitCode,
      report: details.join('\n'),
      warnings: result.warnings,
    },
  };
}

function failureStop(inspector: Inspector, error: CheckFailure | InputError): Stop {
  const isOurs = error instanceof CheckFailure;
  const status = isOurs ? ExitStatus.CheckFailure : ExitStatus.BadInput;
  const stop = (what: string, focus: Op, text = error.message): Stop => ({
    reason: 'failure',
    title: titled(inspector, what),
    details: [text],
    roles: focusOn(inspector, focus),
    outcome: { status, report: error.message, warnings: inspector.simulation.warnings() },
  });
  if (isOurs) {
    const incident = {
      event: 'failure',
      cycle: inspector.now,
      age: error.op === NO_OP ? 0 : inspector.ops.age[error.op],
    };
    return { ...stop('Checker failure', error.op), incident };
  }
  if (error instanceof PluginFault) {
    const { file, line = 1 } = error.place!;
    const failure = stop('Fault in a plugin', inspector.core.agenda.op);
    const [focus] = failure.roles;
    const own = focus && { op: focus.op, site: { file, line }, note: 'in the plugin' };
    return { ...failure, roles: own ? [own, ...failure.roles] : [] };
  }
  // The instruction that faults never enters the pipeline, so the frame is that of `idle`.
  if (inspector.code.guest && !inspector.pipeline.isFinished())
    return stop('Fault in the program', NO_OP, error.reason);
  return stop('Bad input', inspector.oldest());
}

/** Throws again an error that is neither the checker's nor the input's. */
export function stopForError(inspector: Inspector, error: unknown): Stop {
  if (error instanceof CheckFailure || error instanceof InputError) return failureStop(inspector, error);
  throw error;
}
