/** The requests that read the machines at a stop. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger, Motion } from '../debugger/debugger';
import type { Team } from '../debugger/team';
import type { Handlers } from './connection';
import { completionsFor, runCommand } from './console';
import { readMemory } from './guest-requests';
import { heat, position, whyWaiting } from './inquiries';
import type { CustomHandlers, OnThread } from './protocol';
import type { Scene } from './scene';
import type { Sources } from './sources';
import { frameOf, machineOf } from './threads';

/** `team` and `scene` throw unless the machines are stopped. */
export interface Stage {
  team(): Team;
  scene(machine: Debugger): Scene;
  move(motion: Motion, machine: Debugger): void;
  readonly sources: Sources;
}

type Names = `misspec/${'view' | 'queueEntries' | 'annotations' | 'whyWaiting' | 'heat' | 'position'}`;

export function stopRequests(stage: Stage): Handlers & Pick<CustomHandlers, Names> {
  const { sources } = stage;
  const machineFor = (args: OnThread): Debugger => machineOf(stage.team(), args);
  const sceneFor = (args: OnThread): Scene => stage.scene(machineFor(args));

  function stackTrace({ startFrame = 0, levels, threadId }: DebugProtocol.StackTraceArguments): object {
    const frames = sceneFor({ threadId }).stackFrames();
    return {
      stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
      totalFrames: frames.length,
    };
  }

  function scopes({ frameId }: DebugProtocol.ScopesArguments): object {
    const { machine, depth } = frameOf(stage.team(), frameId);
    return { scopes: stage.scene(machine).scopes(depth) };
  }

  function evaluate({ expression, frameId, context = 'repl' }: DebugProtocol.EvaluateArguments): object {
    const team = stage.team();
    const { machine, depth } = frameOf(team, frameId);
    const within = {
      target: machine,
      role: machine.stop.roles[depth],
      explain: () => team.explain(machine),
      goTo: (to: Motion) => stage.move(to, machine),
    };
    const result = context === 'repl' ? runCommand(within, expression) : undefined;
    return result === undefined
      ? stage.scene(machine).evaluate(expression, depth)
      : { result, variablesReference: 0 };
  }

  function completions({ text, column, line, frameId }: DebugProtocol.CompletionsArguments): object {
    const { machine, depth } = frameOf(stage.team(), frameId);
    const { firstLine, firstColumn } = sources;
    const typed = (text.split('\n')[(line ?? firstLine) - firstLine] ?? '').slice(0, column - firstColumn);
    return { targets: completionsFor(typed, machine.scope(machine.stop.roles[depth])) };
  }

  function exceptionInfo(args: OnThread): DebugProtocol.ExceptionInfoResponse['body'] {
    const team = stage.team();
    const { filter, reason } = team.leader.stop;
    return {
      exceptionId: filter ?? reason,
      description: team.explain(machineFor(args)).join('\n'),
      breakMode: 'always',
    };
  }

  return {
    stackTrace,
    scopes,
    evaluate,
    completions,
    exceptionInfo,
    variables: (args: DebugProtocol.VariablesArguments) => ({ variables: sceneFor({}).variables(args) }),
    readMemory: (args: DebugProtocol.ReadMemoryArguments) => readMemory(machineFor({}), args),
    'misspec/view': (args) => ({ variablesReference: sceneFor(args).view(args.view) }),
    'misspec/queueEntries': (args) => ({ entries: sceneFor(args).queueEntries(args) }),
    'misspec/annotations': (args) => ({ annotations: sceneFor(args).annotations() }),
    'misspec/whyWaiting': (args) => whyWaiting(machineFor(args), sources, args),
    'misspec/heat': (args) => heat(machineFor(args), sources, args),
    'misspec/position': (args) => position(machineFor(args)),
  };
}
