import type { Disposable } from 'vscode';
import type { Stops } from '../session/stops';
import { registerBreakOn } from './break-on';
import { registerExtract } from './extract';
import { registerTravel } from './travel';
import { registerWhyWaiting } from './why-waiting';

export const registerCommands = (stops: Stops): Disposable[] => [
  ...registerBreakOn(),
  ...registerTravel(stops),
  registerWhyWaiting(stops),
  registerExtract(stops),
];
