/** How a row looks. A tree item takes a badge and a text colour only as the decoration of a resource. */
import {
  type FileDecorationProvider,
  ThemeColor,
  ThemeIcon,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
} from 'vscode';
import type { Row } from './scene';

export const REVEAL_COMMAND = 'misspec.revealLine';
const STYLE_SCHEME = 'misspec-row';

const COLORS: Record<string, ThemeColor | undefined> = {
  error: new ThemeColor('list.errorForeground'),
  warning: new ThemeColor('list.warningForeground'),
  faint: new ThemeColor('disabledForeground'),
  changed: new ThemeColor('misspec.changedForeground'),
};

export const rowDecorations: FileDecorationProvider = {
  provideFileDecoration({ scheme, path, query }) {
    if (scheme !== STYLE_SCHEME) return undefined;
    const color = COLORS[path.slice(1)];
    if (query === 'changed')
      return { color: color ?? COLORS.changed, badge: '•', tooltip: 'Changed since the last stop' };
    // After a long run every entry of a queue is new, and a colour would single out none.
    if (query === 'new') return { color, badge: '•', tooltip: 'New since the last stop' };
    return color && { color };
  },
};

export function rowItem({ path, parent, variable, isChanged, isNew }: Row): TreeItem {
  const { name, value, variablesReference } = variable;
  const { icon, tone, tooltip, expanded, location, age, entry, hotspot } = variable.misspec;
  const { None, Expanded, Collapsed } = TreeItemCollapsibleState;
  const state = variablesReference === 0 ? None : expanded ? Expanded : Collapsed;
  const summary = value ? `${name}: ${value}` : name;
  const change = parent?.isNew ? '' : isNew ? 'new' : isChanged ? 'changed' : '';
  return {
    ...new TreeItem(name, state),
    // VS Code remembers by id whether a row is open. A row that now starts open must not inherit that.
    id: `${state}${path}`,
    description: value,
    contextValue: entry ? 'entry' : hotspot ? 'hotspot' : age ? 'operation' : undefined,
    tooltip: tooltip ? `${summary}\n${tooltip}` : summary,
    iconPath: new ThemeIcon(icon ?? 'blank', tone && COLORS[tone]),
    resourceUri: Uri.from({
      scheme: STYLE_SCHEME,
      path: `/${tone ?? 'plain'}`,
      query: change,
    }),
    accessibilityInformation: { label: change ? `${summary}, ${change}` : summary },
    command: location && { command: REVEAL_COMMAND, title: 'Reveal the Line', arguments: [location] },
  };
}
