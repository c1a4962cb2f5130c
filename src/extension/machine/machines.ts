import type { Disposable } from 'vscode';
import { registerCompare } from '../launch/compare';
import type { Chosen } from './chosen';
import { registerMachineDiagnostics } from './diagnostics';
import { PluginListings } from './plugin-listings';
import { serveSchema } from './served-schema';
import { registerMachineStatus } from './status-item';

export function registerMachines(chosen: Chosen): Disposable[] {
  const listings = new PluginListings();
  return [
    listings,
    registerCompare(listings),
    ...serveSchema(listings),
    ...registerMachineDiagnostics(listings),
    ...registerMachineStatus(chosen, listings),
  ];
}
