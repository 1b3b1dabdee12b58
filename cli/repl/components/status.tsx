import { Box, Text } from "ink";
import type { ReactElement } from "react";
import type { SandboxEvents } from "../../../kernel/api/events.ts";
import { oneLine } from "../listings.ts";

type Job = SandboxEvents["progress"];

export const SPINNER_STEP_MS = 100;
const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const BAR_WIDTH = 24;
const MOST_BARS = 3;

/** Ends the screen while a cell runs, so that a script's output is never the last line. */
export function Status({
  elapsedMs,
  jobs,
  typedAhead,
}: {
  elapsedMs: number;
  jobs: Job[];
  typedAhead: string;
}): ReactElement {
  return (
    <Box flexDirection="column">
      {jobs.slice(-MOST_BARS).map((job) => (
        <ProgressBar key={job.id} job={job} />
      ))}
      <Text wrap="truncate">
        <Text color="cyan">{SPINNER[Math.floor(elapsedMs / SPINNER_STEP_MS) % SPINNER.length]}</Text>
        <Text dimColor>{` ${duration(elapsedMs)}  Ctrl-C interrupts  `}</Text>
        {oneLine(typedAhead)}
      </Text>
    </Box>
  );
}

function ProgressBar({ job: { label, done, total } }: { job: Job }): ReactElement {
  const share = Math.min(1, Math.max(0, done / total)) || 0;
  const filled = Math.round(share * BAR_WIDTH);
  return (
    <Text wrap="truncate">
      <Text color="green">{"━".repeat(filled)}</Text>
      <Text dimColor>{"─".repeat(BAR_WIDTH - filled)}</Text>
      {` ${String(Math.floor(share * 100)).padStart(3)}%  ${oneLine(label)}`}
    </Text>
  );
}

function duration(ms: number): string {
  const seconds = ms / 1000;
  return seconds < 60 ? `${seconds.toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}
