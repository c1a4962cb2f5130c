import type { Disposable, ExtensionContext } from 'vscode';
import { registerNewPredictor } from '../plugins/new-predictor';
import type { Stops } from '../session/stops';
import { registerBreakOn } from './break-on';
import { registerExtract } from './extract';
import { registerLessons } from './lesson';
import { registerTravel } from './travel';
import { registerWhyWaiting } from './why-waiting';

export const registerCommands = (context: ExtensionContext, stops: Stops): Disposable[] => [
  ...registerBreakOn(),
  ...registerTravel(stops),
  registerWhyWaiting(stops),
  registerExtract(stops),
  registerNewPredictor(context.extensionUri),
  registerLessons(context),
];
