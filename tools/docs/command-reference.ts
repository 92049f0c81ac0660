import type { Command, Option } from 'commander';
import { escapeMarkdown } from './markdown.ts';

/** Every argument and option, as `--help` gives them. Options that several commands have are listed once. */
export function formatCommandReference(program: Command): string {
  const help = program.createHelp();
  const formatOption = (option: Option): string =>
    `- \`${option.flags}\`: ${escapeMarkdown(help.optionDescription(option))}`;
  const findCommandsWithOption = (option: Option): Command[] =>
    program.commands.filter(({ options }) =>
      options.some((other) => formatOption(other) === formatOption(option)),
    );
  const getVisibleOptions = (command: Command): Option[] => command.options.filter(({ hidden }) => !hidden);
  const isShared = (option: Option): boolean => findCommandsWithOption(option).length > 1;

  const sections = program.commands.flatMap((command) => {
    const lines = [
      ...command.registeredArguments.map(
        (argument) => `- \`${argument.name()}\`: ${escapeMarkdown(help.argumentDescription(argument))}`,
      ),
      ...getVisibleOptions(command)
        .filter((option) => !isShared(option))
        .map(formatOption),
    ];
    const shared = getVisibleOptions(command)
      .filter(isShared)
      .map(({ long }) => `\`${long}\``);
    if (shared.length > 0) lines.push(`- [Shared](#shared-options): ${shared.join(', ')}`);
    const usage = help.commandUsage(command).replace(' [options]', '');
    return [
      `## ${command.name()}`,
      `\`${usage}\`: ${escapeMarkdown(command.description())}.`,
      lines.join('\n'),
    ];
  });
  const shared = new Set(program.commands.flatMap(getVisibleOptions).filter(isShared).map(formatOption));
  return [
    '# Command reference',
    'The arguments and options of each command. [Commands](commands.md) tells more about the main ones.',
    ...sections,
    '## Shared options',
    [...shared].join('\n'),
  ].join('\n\n');
}
