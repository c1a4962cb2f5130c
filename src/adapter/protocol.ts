/** What Misspec adds to the Debug Adapter Protocol. The extension imports this file and no other of the adapter. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Overview, TimelineRow } from '../formats/timeline/model';

export interface LaunchArguments extends DebugProtocol.LaunchRequestArguments {
  program: string;
  /** What every other path is relative to, the program's own included. */
  cwd?: string;
  use?: string[];
  set?: Record<string, string | number | boolean>;
  config?: string;
  /** A second machine: the first with these changes or, with `alone`, the default one with them. */
  compare?: Pick<LaunchArguments, 'use' | 'set' | 'config'> & { alone?: boolean };
  plugins?: string[];
  /** Plugins that are in use only where a `use` names them. */
  offer?: string[];
  args?: string[];
  stdin?: string;
  readable?: string[];
  writable?: string[];
  pathMap?: Record<string, string>;
  justMyCode?: boolean;
  cpu?: string | number;
  /** A count, or a program's symbol. */
  skip?: number | string;
  warmup?: number;
  max?: number;
  stopOnEntry?: boolean;
  stopOnEnd?: boolean;
  /** Name the pages by `pagePath` and give them no source reference: the client opens them itself. */
  pageUris?: boolean;
}

export interface SourceLine {
  source: DebugProtocol.Source;
  /** From 1. */
  line: number;
}

/** In lockstep, `statistics` has the figures of both machines. */
export type ViewId = 'pipeline' | 'queues' | 'predictors' | 'statistics' | 'hotspots';

/** Each machine is a thread, from 1. A request without one is about the machine that has caused the stop. */
export interface OnThread {
  threadId?: number;
}

/** The frames of thread 1 have ids from 1, and those of thread 2 start this much higher. */
export const FRAMES_PER_THREAD = 100;

export type StoppedBody = DebugProtocol.StoppedEvent['body'] & {
  /** In lockstep, the name of each thread's machine. */
  machines?: string[];
};

/** Every variable of a view carries these beside its name and value. All text is plain. */
export interface ViewVariable extends DebugProtocol.Variable {
  misspec: {
    /** Unique among its siblings, and the same at the next stop if the row is still there. */
    key: string;
    /** A codicon's name. */
    icon?: string;
    /** `error` for the culprit of a stop, `warning` for its cause, `faint` for the wrong path. */
    tone?: 'error' | 'warning' | 'faint';
    tooltip?: string;
    /** Whether the row starts open. */
    expanded?: boolean;
    location?: SourceLine;
    /** Of the in-flight operation that the row stands for. */
    age?: number;
    /** The table entry that it stands for, as in `ssit[12]`: a destination, and the name of a function breakpoint. */
    entry?: string;
    /** A function breakpoint on a hotspot's events, and the costliest of them. */
    hotspot?: { name: string; condition: string; costliest: Incident };
  };
}

/** One event: its filter, its cycle and the age of its operation. */
export interface Incident {
  event: string;
  cycle: number;
  age: number;
}

/** Instructions count from 1, as they retire. A timeline's `row` becomes the focus, at `cycle` or else at its dispatch. */
export type Destination =
  | { cycle: number; row?: number }
  | { row: number }
  | { instruction: number }
  | { lastWrite: string }
  | { incident: Incident };

export interface LineHeat {
  line: number;
  /** From 0 to 1, which is the costliest. */
  heat: number;
  /** As in `1,204 cycles lost: 31 violations`. */
  text: string;
}

/** One in-flight instance of a load or store. */
export interface QueueEntryText {
  heading: string;
  facts: { name: string; value: string }[];
}

export interface LineAnnotation extends SourceLine {
  /** The stages of the line's in-flight instances, to show after the line. At the end, the summary. */
  text: string;
  /** Set on the line that caused the stop's event: the store of a violation, the load behind a replay. */
  cause?: string;
}

/** Custom requests, each with its arguments and its reply. Those about a machine need a stop, and take `OnThread` too. */
export interface CustomRequests {
  /** The root of a view; its rows are that reference's variables. */
  'misspec/view': [{ view: ViewId }, { variablesReference: number }];
  /** The queue entries of a line's in-flight loads and stores: those of the stop, then the rest by age. */
  'misspec/queueEntries': [SourceLine, { entries: QueueEntryText[] }];
  'misspec/annotations': [Record<string, never>, { annotations: LineAnnotation[] }];
  /** Moves as `continue` does, past all breakpoints: `continued` and `stopped` events follow the reply. */
  'misspec/goTo': [Destination, Record<string, never>];
  /** What holds up the operation of that age, or a line's in-flight instances, or else the focus; cause by cause. */
  'misspec/whyWaiting': [
    { age?: number } | SourceLine,
    {
      title: string;
      steps: { name: string; where: string; state: string; notes: string[]; location?: SourceLine }[];
    },
  ];
  /** A document's lines that have lost cycles so far. */
  'misspec/heat': [{ source: DebugProtocol.Source }, { lines: LineHeat[] }];
  /** The present cycle, and the timeline's rows of the stop's frames, the focus first. */
  'misspec/position': [Record<string, never>, { cycle: number; retired: number; rows: number[] }];
  'misspec/timelineOverview': [Record<string, never>, Overview];
  'misspec/timelineRows': [{ first: number; count: number }, { rows: TimelineRow[] }];
  /** The oldest row in flight in a cycle, or the row that retires an instruction, counted from 0. */
  'misspec/timelineRowAt': [{ cycle: number } | { instruction: number }, { row: number }];
  'misspec/timelineLine': [{ row: number }, { location?: SourceLine }];
  /** A small `.mtrace` that shows the event of the stop, and a name for it. It reports progress, and can be cancelled. */
  'misspec/extract': [Record<string, never>, { name: string; text: string }];
  /** A page of the running input: `.mtrace` text, or a program's disassembly. Past the end it has no text. */
  'misspec/page': [{ page: number }, { name: string; text?: string }];
}

export type CustomHandlers = {
  [Name in keyof CustomRequests]: (
    args: CustomRequests[Name][0] & OnThread,
    request: number,
  ) => CustomRequests[Name][1] | Promise<CustomRequests[Name][1]>;
};

/** Evaluates to the queue entries of a line of the frame's source, as a tree for the debug hover. */
export const queueEntriesExpression = (line: number): string => `lsq(${line})`;

/** For a notification, which turns `[text](command:…)` into a link and may quote a trace or its name. */
export const withoutLinks = (text: string): string => text.replaceAll('](', ']\u200b(');

/** For a label, which takes no Markdown, but where VS Code still draws `$(name)` as an icon. */
export const withoutIcons = (text: string): string => text.replaceAll('$(', '$\u200b(');

export const PAGE_SCHEME = 'misspec';

/** Pages count from 0 and are named from 1. `inputPath` is the path part of the input's file URI. */
export const pagePath = (inputPath: string, pageName: string): string => `${inputPath}/${pageName}`;

export function parsePagePath(path: string): { inputPath: string; page: number } | undefined {
  const match = /^(.*)\/page-([1-9]\d*)\.(?:mtrace|s)$/s.exec(path);
  return match ? { inputPath: match[1], page: Number(match[2]) - 1 } : undefined;
}
