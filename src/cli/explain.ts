import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Breakpoint } from '../debugger/breakpoints/breakpoint';
import { parseCondition } from '../debugger/breakpoints/clauses';
import { codeOf } from '../debugger/code/code-of';
import { Debugger, type Motion } from '../debugger/debugger';
import { HOTSPOT_KINDS, type HotspotKind } from '../debugger/hotspots';
import { incidentKind } from '../debugger/incidents';
import type { Stop } from '../debugger/stop';
import { describeHotspot } from '../debugger/views/hotspots';
import { openInput } from '../machine/input';
import { createSimulation } from '../machine/simulation';
import { InputError, suggestion } from '../trace/input-error';
import { type InputOptions, guestOf, withInputOptions } from './guest';
import { type MachineOptions, count, requestsOf, withMachineOptions } from './options';
import { Progress } from './progress';

type ExplainOptions = MachineOptions &
  InputOptions & { first?: number; costliest?: number; kind?: HotspotKind[]; when?: string; json?: boolean };

/** Of each kind, unless a count is asked for. */
const USUAL_COUNT = 3;
const SLICE_MS = 100;

function addKinds(text: string, earlier: HotspotKind[] = []): HotspotKind[] {
  const kinds = text
    .trim()
    .toLowerCase()
    .split(/[\s,]+/);
  const unknown = kinds.find((kind) => !HOTSPOT_KINDS.includes(kind as HotspotKind));
  if (unknown === undefined) return [...new Set([...earlier, ...(kinds as HotspotKind[])])];
  throw new InvalidArgumentError(
    `The kinds are ${HOTSPOT_KINDS.join(', ')}${suggestion(unknown, HOTSPOT_KINDS) || '.'}`,
  );
}

/** Prints explanations as a run comes to them. */
class Explainer {
  private readonly progress = new Progress();
  private printed = 0;

  constructor(
    private readonly target: Debugger,
    private readonly options: ExplainOptions,
  ) {}

  explain(): void {
    const { target } = this;
    const { costliest, kind = HOTSPOT_KINDS, when } = this.options;
    const last = costliest === undefined ? this.explainFirst(kind) : this.explainCostliest(kind, costliest);
    for (const warning of target.warnings()) console.error(`warning: ${warning}`);
    if (last.reason === 'failure') {
      console.error(`misspec: ${last.outcome!.report}`);
      process.exitCode = last.outcome!.status;
    } else if (this.printed === 0 && last.outcome) {
      console.error(`The run has no ${kind.join(' and no ')}${when === undefined ? '' : ` with ${when}`}.`);
    }
  }

  private explainFirst(kinds: readonly HotspotKind[]): Stop {
    const { target } = this;
    const { first } = this.options;
    let armed = this.breakpointsFor(kinds);
    const seen = new Map<string | undefined, number>();
    while (armed.length > 0 && this.printed !== first) {
      target.breakpoints.arm(armed);
      const { outcome, filter, breakpoints } = this.move('continue');
      if (outcome) break;
      this.print();
      seen.set(filter, (seen.get(filter) ?? 0) + 1);
      if (first === undefined && seen.get(filter) === USUAL_COUNT)
        armed = armed.filter(({ id }) => id !== breakpoints![0]);
    }
    return target.stop;
  }

  private explainCostliest(kinds: readonly HotspotKind[], most: number): Stop {
    const { inspector, hotspots } = this.target;
    const last = this.move('continue');
    for (const hotspot of hotspots
      .ranked()
      .filter(({ kind }) => kinds.includes(kind))
      .slice(0, most)) {
      const { name, loss } = describeHotspot(inspector, hotspot);
      this.move({ incident: hotspot.costliest });
      const { events, cyclesLost } = hotspot;
      this.print(`${this.printed + 1}. ${name}: ${loss}. The costliest:`, { events, cyclesLost });
    }
    return last;
  }

  /** A condition leaves out the kinds that lack its names. */
  private breakpointsFor(kinds: readonly HotspotKind[]): Breakpoint[] {
    const { inspector, scopes } = this.target;
    const { when } = this.options;
    const faults: InputError[] = [];
    const breakpoints = kinds.flatMap((event, id): Breakpoint[] => {
      try {
        const specimen = scopes.specimen(incidentKind(inspector, event)!.specimen);
        return [
          {
            id,
            trigger: { event },
            condition: when === undefined ? undefined : parseCondition(when, specimen),
          },
        ];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.push(error);
        return [];
      }
    });
    if (breakpoints.length === 0) throw new InputError(faults[0].reason, { file: '--when' });
    return breakpoints;
  }

  private move(motion: Motion): Stop {
    const { target, progress } = this;
    target.begin(motion);
    let stop: Stop | undefined;
    while (!(stop = target.advance(SLICE_MS))) progress.update(target.history.present.retired, target.share);
    progress.clear();
    return stop;
  }

  private print(heading?: string, totals?: object): void {
    const { inspector, stop } = this.target;
    const explanation = [stop.title, ...this.target.spellOut()].join('\n');
    const causes = stop.roles.map(({ op, departed, note }) => ({
      instruction: departed?.name ?? inspector.name(op),
      note,
    }));
    const chain =
      causes.length > 2
        ? [`Chain of causes: ${causes.map(({ instruction }) => instruction).join(' ← ')}`]
        : [];
    if (this.options.json)
      console.log(
        JSON.stringify({ event: stop.filter, cycle: inspector.now, ...totals, explanation, causes }),
      );
    else
      console.log(
        [...(this.printed > 0 ? [''] : []), ...(heading ? [heading] : []), explanation, ...chain].join('\n'),
      );
    this.printed++;
  }
}

function explain(path: string, options: ExplainOptions): void {
  const requests = requestsOf(options);
  const guest = guestOf(options, (_, bytes) => process.stderr.write(bytes));
  const input = openInput(path, { rewindable: true, cpu: options.cpu, guest });
  let target: Debugger | undefined;
  try {
    const simulation = createSimulation(input, requests, options);
    target = new Debugger(simulation, codeOf(simulation));
    new Explainer(target, options).explain();
  } finally {
    (target?.code ?? input).close();
  }
}

export const addExplainCommand = (program: Command): Command =>
  withInputOptions(withMachineOptions(program.command('explain')))
    .description(`Explain misspeculations: the first ${USUAL_COUNT} of each kind, unless asked otherwise`)
    .usage('[options] <input> [-- program arguments]')
    .argument('<input>')
    .option('--first <count>', 'the first so many events', count)
    .addOption(
      new Option(
        '--costliest <count>',
        'run to the end, and explain the worst event of each of the costliest PCs',
      )
        .argParser(count)
        .conflicts(['first', 'when']),
    )
    .option('--kind <kind>', `only ${HOTSPOT_KINDS.join(', ')}; may be repeated`, addKinds)
    .option('--when <condition>', "only events that meet a breakpoint's condition")
    .option('--json', 'print one JSON object for each event')
    .action(explain);
